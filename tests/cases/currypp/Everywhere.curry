-- Calls in instances, functional patterns, records and local bindings have their places.
-- proved: pre nat in show
-- kept: pre nat in measure
-- proved: pre first in both
-- run: show Dot => "1"
-- run: both => (1,'a')
-- run: before [1, 2] => [1]
-- run: side (grow (Square 1)) => 2
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

data Shape = Dot | Square { side :: Int }

instance Show Shape where
  show _ = show (nat 1)

class Sized a where
  size, measure :: a -> Int
  measure x = nat (size x)

grow :: Shape -> Shape
grow s = s { side = nat (side s) + 1 }

first'pre :: [a] -> Bool
first'pre = not . null

first :: [a] -> a
first (x : _) = x

both :: (Int, Char)
both = (get [1], first "a") where get = first

snoc'pre :: [Int] -> Int -> Bool
snoc'pre _ _ = True

snoc :: [Int] -> Int -> [Int]
snoc xs x = xs ++ [x]

before :: [Int] -> [Int]
before (snoc xs _) = xs
