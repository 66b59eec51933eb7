-- The contracts speak of one argument, and the rule returns a function of another.
-- kept: pre nat in scale
-- kept: pre scale in use
-- run: scale 1 2 => violation pre nat
-- run: use (-1) => violation pre scale
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

scale'pre :: Int -> Int -> Bool
scale'pre k _ = k >= 0

scale :: Int -> Int -> Int
scale k = if k == 0 then const 0 else \x -> nat (k - x)

use :: Int -> Int
use k = let f = scale k in f `seq` (if k >= 0 then 0 else f 0)
