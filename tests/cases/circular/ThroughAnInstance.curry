-- A contract may lead back to its operation through a method. Other instances keep their checks.
-- run: size (norm (Ratio 2 4)) => 3
-- run: show (Ratio 1 0) => violation pre norm
data Ratio = Ratio Int Int

data Pair = Pair Ratio Int deriving Eq

instance Eq Ratio where
  a == b = parts (norm a) == parts (norm b)

instance Show Ratio where
  show r = show (parts (norm r))

parts :: Ratio -> (Int, Int)
parts (Ratio n d) = (n, d)

size :: Ratio -> Int
size (Ratio n d) = n + d

norm'pre :: Ratio -> Bool
norm'pre (Ratio _ d) = d /= 0

norm'post :: Ratio -> Ratio -> Bool
norm'post a b = Pair a 0 == Pair b 0

norm :: Ratio -> Ratio
norm (Ratio n d) = if even n && even d then norm (Ratio (n `div` 2) (d `div` 2)) else Ratio n d
