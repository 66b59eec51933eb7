-- Matching a newtype evaluates nothing: within another newtype, within data, or in a callee.
-- kept: pre pos in nested
-- kept: pre pos in inPair
-- kept: pre pos in inCallee
-- run: nested 0 => violation pre pos
-- run: inPair 0 => violation pre pos
-- run: inCallee 0 => violation pre pos
newtype Positive = Positive Int

newtype Outer = Outer Positive

pos'pre :: Int -> Bool
pos'pre n = n > 0

pos :: Int -> Int
pos n = n

positive :: Int -> Positive
positive n = if n > 0 then Positive n else failed

isPositive :: Positive -> Bool
isPositive (Positive _) = True

nested, inPair, inCallee :: Int -> Int
nested n   = case Outer (positive n) of Outer (Positive _) -> pos n
inPair n   = case (positive n, n) of (Positive _, k) -> pos k
inCallee n = if isPositive (positive n) then pos n else 1
