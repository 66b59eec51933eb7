-- Factorisation by trial division.
-- gap: proved: post factors
-- not violated: all
-- run: factors 360 => [2,2,2,3,3,5]
factors'pre :: Int -> Bool
factors'pre n = n >= 1

factors'post :: Int -> [Int] -> Bool
factors'post n ps = all (> 1) ps && foldr (*) 1 ps == n

factors :: Int -> [Int]
factors = from 2
 where from p n | n == 1         = []
                | p * p > n      = [n]
                | n `mod` p == 0 = p : from p (n `div` p)
                | otherwise      = from (p + 1) n
