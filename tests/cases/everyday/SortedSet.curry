-- Sets as strictly ascending lists, for any ordered type; used at Int and Char.
-- Another instance could be no order, so `add` is proved only at Int and Char.
-- proved: pre add in numbers
-- proved: pre add in letters
-- kept: post add
-- run: numbers [3, 1, 3, 2] => [1,2,3]
-- run: letters "hello" => "ehlo"
module SortedSet (numbers, letters) where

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
  EQ -> y : ys
  GT -> y : add x ys

numbers :: [Int] -> [Int]
numbers []       = []
numbers (n : ns) = add n (numbers ns)

letters :: String -> String
letters = foldr add []
