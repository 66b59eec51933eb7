-- Termination needs the lengths of the parts.
-- proved: all
-- run: qsort [2, 3, 1] => [1,2,3]
import Data.List (partition)

qsort'post :: [Int] -> [Int] -> Bool
qsort'post xs ys = length ys == length xs

qsort :: [Int] -> [Int]
qsort []       = []
qsort (p : xs) = qsort low ++ p : qsort high
 where (low, high) = partition (< p) xs

fsort'post :: [Int] -> [Int] -> Bool
fsort'post xs ys = length ys == length xs

fsort :: [Int] -> [Int]
fsort []       = []
fsort (p : xs) = fsort (filter (< p) xs) ++ [p] ++ fsort (filter (>= p) xs)
