-- Every sample that one would try has the property; a long list does not.
-- kept: pre nat in use
-- kept: post squeeze
-- run: use (replicate 41 0) => violation pre nat
-- run: length (squeeze (replicate 61 0)) => violation post squeeze
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

budget :: [Int] -> Int
budget []       = 40
budget (_ : xs) = budget xs - 1

use :: [Int] -> Int
use xs = nat (budget xs)

squeeze'post :: [Int] -> [Int] -> Bool
squeeze'post xs ys = length ys == length xs

squeeze :: [Int] -> [Int]
squeeze xs = go 0 xs
 where go :: Int -> [Int] -> [Int]
       go _ []       = []
       go i (y : ys) = if i == 60 then ys else y : go (i + 1) ys
