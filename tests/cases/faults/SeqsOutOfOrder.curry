-- The `seq`s that a removed check leaves go in the check's order, not that of the parameters.
-- run: top 7 0 => violation post pos
-- run: top 0 7 ? 5 => 5
pos'post :: Int -> Int -> Bool
pos'post _ r = r > 0

pos :: Int -> Int
pos n | n /= 7 = n

pair'pre :: Int -> Int -> Bool
pair'pre x y = y > 0 && x > 0

pair :: Int -> Int -> Int
pair _ _ = 1

top :: Int -> Int -> Int
top a b = pair (pos a) (pos b)
