-- The predicate and the contracts may call exported operations, on any value. Those keep their own
-- preconditions there.
-- proved: post blank
-- proved: post insert
-- proved: post dropFirst
-- proved: pre insert in fromList
-- run: toList (fromList [2, 3, 1]) => [1,2,3]
-- run: toList (Sorted [2, 1]) => violation pre toList
-- run: smallest blank => violation pre smallest
-- run: raw [2, 1] => [2,1]
-- run: raw [] => violation pre smallest
-- run: toList (unsorted [2, 1]) => violation post unsorted
module SortedList
  (Sorted (..), blank, insert, dropFirst, fromList, toList, smallest, raw, unsorted) where

data Sorted = Sorted [Int]

{-# INVARIANT valid #-}
valid :: Sorted -> Bool
valid s = ascending (elements s)

elements :: Sorted -> [Int]
elements s = toList s

ascending :: [Int] -> Bool
ascending []           = True
ascending [_]          = True
ascending (x : y : zs) = x <= y && ascending (y : zs)

toList'post :: Sorted -> [Int] -> Bool
toList'post _ xs = ascending xs

toList :: Sorted -> [Int]
toList (Sorted xs) = xs

blank :: Sorted
blank = Sorted []

insert :: Int -> Sorted -> Sorted
insert x (Sorted xs) = Sorted (place x xs)

place :: Int -> [Int] -> [Int]
place x []       = [x]
place x (y : ys) = if x <= y then x : y : ys else y : place x ys

dropFirst :: Sorted -> Sorted
dropFirst (Sorted [])       = Sorted []
dropFirst (Sorted (_ : xs)) = Sorted xs

fromList :: [Int] -> Sorted
fromList []       = blank
fromList (x : xs) = let rest = fromList xs in rest `seq` insert x rest

smallest'pre :: Sorted -> Bool
smallest'pre s = not (null (toList s))

smallest :: Sorted -> Int
smallest s = head (toList s)

raw'pre :: [Int] -> Bool
raw'pre xs = smallest (Sorted xs) > 0

raw :: [Int] -> [Int]
raw xs = xs

unsorted :: [Int] -> Sorted
unsorted = Sorted
