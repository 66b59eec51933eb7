-- A specification that is compared on a part says nothing of the rest.
-- kept: pre nat in use
-- run: use 1 => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

twice'spec :: Int -> [Int]
twice'spec n = [n, n]

twice'post'observe :: [Int] -> [Int]
twice'post'observe xs = take 1 xs

twice :: Int -> [Int]
twice n = [n, negate n]

use :: Int -> Int
use n = case twice (abs n) of
  [_, y] -> nat y
  _      -> 0
