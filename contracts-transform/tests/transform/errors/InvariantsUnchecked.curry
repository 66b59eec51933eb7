import Data.Either

data Ring = Ring [Int]

{-# INVARIANT closed #-}
{-# INVARIANTS closed #-}
closed :: Ring -> Bool
closed r = r == rotate r

instance Eq Ring where
  a == b = toList a == toList b

toList :: Ring -> [Int]
toList (Ring xs) = xs

rotate :: Ring -> Ring
rotate external

firstRing choices = head (lefts choices)
