-- A permutation, stated with the difference of lists.
-- proved if: all
import Data.List ((\\))

sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

isPermutation :: Eq a => [a] -> [a] -> Bool
isPermutation xs ys = null (xs \\ ys) && null (ys \\ xs)

insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y : ys) | x <= y    = x : y : ys
                  | otherwise = y : insert x ys

sort'post :: Ord a => [a] -> [a] -> Bool
sort'post xs ys = sorted ys && isPermutation xs ys

sort :: Ord a => [a] -> [a]
sort = foldr insert []
