-- An element that is there already is added again.
-- violated: post add
-- run: numbers [1, 1] => violation post add
module SortedSetBroken (numbers, letters) where

strict :: Ord a => [a] -> Bool
strict xs = case xs of
  x : rest@(y : _) -> x < y && strict rest
  _                -> True

add'pre :: Ord a => a -> [a] -> Bool
add'pre _ set = strict set

add'post :: Ord a => a -> [a] -> [a] -> Bool
add'post x _ set = strict set && x `elem` set

add :: Ord a => a -> [a] -> [a]
add x []       = [x]
add x (y : ys) = case compare x y of
  LT -> x : y : ys
  EQ -> x : y : ys
  GT -> y : add x ys

numbers :: [Int] -> [Int]
numbers []       = []
numbers (n : ns) = add n (numbers ns)

letters :: String -> String
letters = foldr add []
