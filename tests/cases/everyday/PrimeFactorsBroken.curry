-- The last prime is taken to be the current divisor.
-- violated: post factors
-- run: factors 3 => violation post factors
factors'pre :: Int -> Bool
factors'pre n = n >= 1

factors'post :: Int -> [Int] -> Bool
factors'post n ps = all (> 1) ps && foldr (*) 1 ps == n

factors :: Int -> [Int]
factors = from 2
 where from p n | n == 1         = []
                | p * p > n      = [p]
                | n `mod` p == 0 = p : from p (n `div` p)
                | otherwise      = from (p + 1) n
