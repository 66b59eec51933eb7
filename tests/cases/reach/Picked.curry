-- What holds of all elements holds of the one that is picked.
-- proved: post guess
-- proved: post largest
-- proved: post volume
-- proved: pre nat in shortest
-- violated: pre nat in margin
-- run: guess 2 => 1 | 2
import Data.List

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

guess'post :: Int -> Int -> Bool
guess'post n r = 1 <= r && r <= n

guess :: Int -> Int
guess n = anyOf [1 .. n]

shortest :: [String] -> Int
shortest ls = nat (minimum (map length ls))

margin :: [String] -> Int
margin ls = nat (minimum (map (\l -> length l - 1) ls))

largest'post :: [Int] -> Int -> Bool
largest'post xs m = all (<= m) xs && m `elem` xs

largest :: [Int] -> Int
largest xs = foldr1 max xs

volume'pre :: [Int] -> Bool
volume'pre sides = all (> 0) sides

volume'post :: [Int] -> Int -> Bool
volume'post _ v = v > 0

volume :: [Int] -> Int
volume sides = product sides
