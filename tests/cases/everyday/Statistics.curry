-- Summaries of a non-empty sample.
-- proved: pre mean
-- proved: post range
-- not violated: all
-- run: summary [4, 1, 7] => Just (1,4,7)
-- run: summary [] => Nothing
import Data.List (sum)

mean'pre :: [Int] -> Bool
mean'pre xs = length xs > 0

mean :: [Int] -> Int
mean xs = sum xs `div` length xs

range'pre :: [Int] -> Bool
range'pre = not . null

range'post :: [Int] -> (Int, Int) -> Bool
range'post xs (lo, hi) = lo <= hi && all (\x -> lo <= x && x <= hi) xs

range :: [Int] -> (Int, Int)
range (x : xs) = foldr widen (x, x) xs
 where widen y (lo, hi) = (min y lo, max y hi)

summary :: [Int] -> Maybe (Int, Int, Int)
summary xs | null xs   = Nothing
           | otherwise = let (lo, hi) = range xs in Just (lo, mean xs, hi)
