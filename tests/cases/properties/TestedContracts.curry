-- A postcondition or specification that is not proved is tested, under its precondition.
-- property: halfSatisfiesPostCondition => passed
-- property: halfSatisfiesSpecification => false
-- property: rootSatisfiesPostCondition => passed
-- property: firstSatisfiesSpecification => false

half'post :: Int -> Int -> Bool
half'post n r = abs r <= abs n

half'spec, half :: Int -> Int
half'spec n = n `div` 2
half n = truncate (fromInt n / 2.0 :: Float)

root'pre :: Int -> Bool
root'pre n = n >= 0

root'post :: Int -> Int -> Bool
root'post n r = r <= n

root :: Int -> Int
root n = truncate (sqrt (fromInt n :: Float))

-- It is right where it has a value, and has none for the empty list.
first'spec, first :: [Int] -> Int
first'spec xs = head (xs ++ [0])
first (x : _) = truncate (fromInt x :: Float)
