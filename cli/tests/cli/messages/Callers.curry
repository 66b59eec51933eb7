-- The front end lifts, copies and renames these callers.
data Steps = Steps Int

instance Show Steps where
  show (Steps n) = show (positive (abs n + 1))

positive'pre :: Int -> Bool
positive'pre n = n > 0

positive :: Int -> Int
positive n = n

local :: Int -> [Int]
local n = map (\k -> positive (abs k + 1)) [n, go n]
  where go m = if m > 5 then positive m else positive 1

(+++) :: Ordering -> Ordering -> Int
a +++ b = case (a, b) of
  (LT, LT) -> 0
  _        -> positive 2
