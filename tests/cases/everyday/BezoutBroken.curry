-- The new coefficient has the wrong sign.
-- violated: post bezout
-- run: bezout 240 46 => violation post bezout
bezout'pre :: Int -> Int -> Bool
bezout'pre a b = a >= 0 && b >= 0

bezout'post :: Int -> Int -> (Int, Int, Int) -> Bool
bezout'post a b (g, x, y) = g >= 0 && a * x + b * y == g

bezout :: Int -> Int -> (Int, Int, Int)
bezout a b | b == 0    = (a, 1, 0)
           | otherwise = (g, y, x + q * y)
 where (q, r)    = a `divMod` b
       (g, x, y) = bezout b r
