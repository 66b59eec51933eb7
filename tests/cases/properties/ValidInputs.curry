-- An input meets the invariant of its type and the property's own precondition. A newtype is
-- built and shown with its constructor.
-- property: exported => holds
-- property: private => holds
-- property: inList => holds
-- property: positive => holds
-- property: short => false
module ValidInputs (Sorted, sorted, empty, insert, least, exported) where

import Test.Prop

newtype Sorted = Sorted [Int] deriving (Eq, Show)

{-# INVARIANT sorted #-}
sorted :: Sorted -> Bool
sorted (Sorted xs) = and (zipWith (<=) xs (drop 1 xs))

empty :: Sorted
empty = Sorted []

insert :: Int -> Sorted -> Sorted
insert x (Sorted xs) = Sorted (filter (< x) xs ++ x : filter (>= x) xs)

least :: Sorted -> Int
least (Sorted xs) = head (xs ++ [0])

exported, private, short :: Sorted -> Prop
exported s = always (sorted s)
private s@(Sorted xs) = always (all (least s <=) xs)
short (Sorted xs) = always (length xs < 3)

inList :: [Sorted] -> Prop
inList ss = always (all sorted ss)

positive'pre :: Int -> Bool
positive'pre n = n > 0

positive :: Int -> Prop
positive n = always (n >= 1)
