-- In M_SPEC, a name that it imports by name is not M's namesake, and a helper keeps its default rule
-- and its `DET`. A helper does not take the place of what M re-exports.
-- run: arrange [2, 1] => violation post arrange
-- run: sign 0 => 0
-- run: sign 5 => 1
-- run: nub [1, 1] => [1]
module OwnSort (arrange, sign, nub) where

import Data.List (nub)

arrange :: [Int] -> [Int]
arrange = sort

sort :: [Int] -> [Int]
sort xs = xs

sign :: Int -> Int
sign n = signum (aux n)

aux :: Int -> Int
aux n = n
