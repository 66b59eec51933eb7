-- What cannot be paid is forgotten.
-- violated: post change
-- run: change [5, 2] 8 => violation post change
import Data.List (sum)

change'pre :: [Int] -> Int -> Bool
change'pre coins amount = amount >= 0 && all (> 0) coins

change'post :: [Int] -> Int -> ([Int], Int) -> Bool
change'post _ amount (paid, owed) = owed >= 0 && sum paid + owed == amount

change :: [Int] -> Int -> ([Int], Int)
change []       amount = ([], min amount 0)
change (c : cs) amount
  | c <= amount = let (paid, owed) = change (c : cs) (amount - c) in (c : paid, owed)
  | otherwise   = change cs amount

euros :: Int -> ([Int], Int)
euros cents = change [200, 100, 50, 20, 10, 5, 2, 1] (max 0 cents)
