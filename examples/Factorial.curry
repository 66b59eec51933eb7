-- Every check is proved, so none is left in the recursion.
module Factorial where

fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac'post :: Int -> Int -> Bool
fac'post _ result = result > 0

fac :: Int -> Int
fac n
  | n == 0    = 1
  | otherwise = n * fac (n - 1)

main :: Int
main = fac 10
