-- The contract is never False, but evaluating it violates another one.
-- kept: post same
-- kept: pre ignore in use
-- run: same (-1) => violation pre nat
-- run: use (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

same'post :: Int -> Int -> Bool
same'post x r = nat r == x

same :: Int -> Int
same x = x

ignore'pre :: Int -> Bool
ignore'pre x = nat x >= 0

ignore :: Int -> Int
ignore _ = 0

use :: Int -> Int
use x = ignore x
