-- `length xs` is never evaluated, and the list has no length at all.
-- kept: pre nat in use
-- run: use (-1) (1 : failed) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

checkedLength'post :: Int -> [Int] -> Int -> Bool
checkedLength'post n _ _ = n >= 0

checkedLength :: Int -> [Int] -> Int
checkedLength n []       | n >= 0 = 0
checkedLength n (_ : xs) = 1 + checkedLength n xs

use :: Int -> [Int] -> Int
use n xs = fst (nat n, checkedLength n xs)
