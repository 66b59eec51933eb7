-- The module calls its private helper well, but an expression to evaluate may call it too.
-- run: safe 2 => 3
-- run: helper (-1) => violation pre nat
module PrivateHelper (safe) where

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

helper :: Int -> Int
helper n = if n == 0 then 0 else nat n + helper (n - 1)

safe :: Int -> Int
safe n = helper (abs n)
