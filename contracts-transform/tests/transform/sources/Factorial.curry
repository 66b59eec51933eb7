module Main (fac) where

fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac'post :: Int -> Int -> Bool
fac'post _ f = f > 0

-- The comments and the lines stay.
fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1) -- here too
