-- The element that a function picks is in the list, and is its least.
-- proved if: all
import Data.List (delete, minimum)

sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

count :: Eq a => a -> [a] -> Int
count x = length . filter (== x)

selectionSort'post :: Ord a => [a] -> [a] -> Bool
selectionSort'post xs ys = sorted ys && all (\x -> count x xs == count x ys) xs

selectionSort :: Ord a => [a] -> [a]
selectionSort [] = []
selectionSort xs@(_ : _) = m : selectionSort (delete m xs)
 where m = minimum xs
