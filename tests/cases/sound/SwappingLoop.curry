-- Each call makes one argument smaller, yet the two together never end.
-- kept: pre choose in use
-- run: use [1] [] => violation pre choose
shuttle'post :: [Int] -> [Int] -> Int -> Bool
shuttle'post xs ys _ = null xs && null ys

shuttle :: [Int] -> [Int] -> Int
shuttle []       []       = 0
shuttle (x : xs) ys       = shuttle xs (x : ys)
shuttle []       (y : ys) = shuttle [y] ys

choose'pre :: [Int] -> Int -> Bool
choose'pre xs _ = null xs

choose :: [Int] -> Int -> Int
choose _ n = n

use :: [Int] -> [Int] -> Int
use xs ys = choose xs (shuttle xs ys)
