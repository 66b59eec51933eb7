-- Closed intervals of integers.
-- proved: all
data Interval = Interval Int Int

proper :: Interval -> Bool
proper (Interval low high) = low <= high

within :: Interval -> Interval -> Bool
within (Interval a b) (Interval c d) = c <= a && b <= d

hull'pre :: Interval -> Interval -> Bool
hull'pre i j = proper i && proper j

hull'post :: Interval -> Interval -> Interval -> Bool
hull'post i j k = proper k && within i k && within j k

hull :: Interval -> Interval -> Interval
hull (Interval a b) (Interval c d) = Interval (min a c) (max b d)

cover'pre :: [Interval] -> Bool
cover'pre is = not (null is) && all proper is

cover'post :: [Interval] -> Interval -> Bool
cover'post is k = proper k && all (`within` k) is

cover :: [Interval] -> Interval
cover [i]          = i
cover (i : j : is) = hull i (cover (j : is))
