-- Paying an amount greedily with the coins at hand.
-- proved: all
-- run: euros 88 => ([50,20,10,5,2,1],0)
-- run: change [5, 2] 8 => ([5,2],1)
import Data.List (sum)

change'pre :: [Int] -> Int -> Bool
change'pre coins amount = amount >= 0 && all (> 0) coins

change'post :: [Int] -> Int -> ([Int], Int) -> Bool
change'post _ amount (paid, owed) = owed >= 0 && sum paid + owed == amount

change :: [Int] -> Int -> ([Int], Int)
change []       amount = ([], amount)
change (c : cs) amount
  | c <= amount = let (paid, owed) = change (c : cs) (amount - c) in (c : paid, owed)
  | otherwise   = change cs amount

euros :: Int -> ([Int], Int)
euros cents = change [200, 100, 50, 20, 10, 5, 2, 1] (max 0 cents)
