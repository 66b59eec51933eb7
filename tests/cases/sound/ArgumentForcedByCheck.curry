-- A check is all that evaluates an argument that violates. The call inside keeps its own check,
-- though a run may no longer reach it.
-- kept: pre nat in use
-- kept: pre nat in deep
-- run all: use (-1) => violation pre nat
-- run: deep (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

ignore'pre :: Int -> Bool
ignore'pre x = x == x

ignore :: Int -> Int
ignore _ = 0

use :: Int -> Int
use x = ignore (nat x)

count'pre :: [Int] -> Bool
count'pre xs = all (>= 0) xs

count :: [Int] -> Int
count xs = length xs

deep :: Int -> Int
deep x = count [1, nat x]
