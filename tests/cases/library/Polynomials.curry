-- Polynomials as coefficients, the lowest first.
-- proved: all
value :: Int -> [Int] -> Int
value x = foldr (\c rest -> c + x * rest) 0

plus'post :: [Int] -> [Int] -> [Int] -> Bool
plus'post p q r = length r == max (length p) (length q) && value 2 r == value 2 p + value 2 q

plus :: [Int] -> [Int] -> [Int]
plus []      q       = q
plus (a : p) []      = a : p
plus (a : p) (b : q) = a + b : plus p q

derivative'post :: [Int] -> [Int] -> Bool
derivative'post p q = null p || length q == length p - 1

derivative :: [Int] -> [Int]
derivative p = zipWith (*) [1 ..] (drop 1 p)
