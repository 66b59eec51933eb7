module OwnSort_SPEC where

import Data.List (sort)
import OwnSort

arrange'spec :: [Int] -> [Int]
arrange'spec = sort

sign'post :: Int -> Int -> Bool
sign'post n r = r == aux n

aux :: Int -> DET Int
aux 0 = 0
aux'default _ = 1

nub :: [Int] -> [Int]
nub _ = []
