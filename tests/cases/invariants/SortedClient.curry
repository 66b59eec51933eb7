-- The contracts of an importer check no invariant either, however it imports the operations. Its
-- rules do.
-- proved: pre insert in two
-- run: count [2, 1] => 2
-- run: count [] => violation pre smallest
-- run: items [2, 1] => violation pre toList
module SortedClient (module SortedClient, module SortedList) where

import SortedList hiding (raw)
import qualified SortedList as S (toList)

items :: [Int] -> [Int]
items xs = S.toList (Sorted xs)

count'post :: [Int] -> Int -> Bool
count'post xs n = n == length (items xs) && smallest (Sorted xs) > 0

count :: [Int] -> Int
count = length

two :: Sorted
two = insert 2 blank

raw :: Int
raw = 0
