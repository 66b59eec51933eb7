-- A call inside a contract has a precondition of its own, which the order of conjuncts can break.
-- kept: pre first in smallHead'pre
-- run: use [] => violation pre first
-- run: use [1] => 1
first'pre :: [Int] -> Bool
first'pre xs = not (null xs)

first :: [Int] -> Int
first xs = if null xs then 0 else head xs

smallHead'pre :: [Int] -> Bool
smallHead'pre xs = first xs < 10 && not (null xs)

smallHead :: [Int] -> Int
smallHead xs = length xs

use :: [Int] -> Int
use xs = if all (< 10) xs then smallHead xs else 0
