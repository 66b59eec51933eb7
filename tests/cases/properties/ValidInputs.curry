-- An input meets the invariant of its type and the property's own precondition. A newtype is
-- built and shown with its constructor.
-- property: exported => proved
-- property: private => passed
-- property: inPair => passed
-- property: positive => proved
-- property: short => false
module ValidInputs (Range, valid, point, width, exported) where

import Test.Prop

newtype Range = Range (Int, Int)

{-# INVARIANT valid #-}
valid :: Range -> Bool
valid (Range (low, high)) = low <= high

point :: Int -> Range
point n = Range (n, n)

width :: Range -> Int
width (Range (low, high)) = high - low

exported, private, short :: Range -> Prop
exported r = always (width r >= 0)
private r = successful (width r)
short r = always (width r < 3)

inPair :: (Bool, Range) -> Prop
inPair (_, r) = successful (width r)

positive'pre :: Int -> Bool
positive'pre n = n > 0

positive :: Int -> Prop
positive n = always (n >= 1)
