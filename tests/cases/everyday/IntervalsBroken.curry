-- An interval around zero forgets its negative side.
-- violated: post magnitude
-- run: bounds (magnitude (Interval (-5) 3)) => violation post magnitude
data Interval = Interval Int Int

bounds :: Interval -> (Int, Int)
bounds (Interval lo hi) = (lo, hi)

proper :: Interval -> Bool
proper (Interval lo hi) = lo <= hi

contains :: Interval -> Int -> Bool
contains (Interval lo hi) x = lo <= x && x <= hi

minus'pre :: Interval -> Interval -> Bool
minus'pre i j = proper i && proper j

minus'post :: Interval -> Interval -> Interval -> Bool
minus'post (Interval a b) (Interval c d) k =
  and [contains k (x - y) | x <- [a, b], y <- [c, d]]

minus :: Interval -> Interval -> Interval
minus (Interval a b) (Interval c d) = Interval (a - d) (b - c)

magnitude'pre :: Interval -> Bool
magnitude'pre = proper

magnitude'post :: Interval -> Interval -> Bool
magnitude'post (Interval a b) k = contains k (abs a) && contains k (abs b)

magnitude :: Interval -> Interval
magnitude i@(Interval a b) | a >= 0    = i
                           | b <= 0    = Interval 0 0 `minus` i
                           | otherwise = Interval 0 (max a b)
