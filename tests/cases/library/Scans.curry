-- Running totals and windows.
-- proved: all
totals'post :: [Int] -> [Int] -> Bool
totals'post xs ys = length ys == length xs + 1

totals :: [Int] -> [Int]
totals = go 0
 where go acc []       = [acc]
       go acc (x : xs) = acc : go (acc + x) xs

windows'pre :: Int -> [a] -> Bool
windows'pre n _ = n > 0

windows'post :: Int -> [a] -> [[a]] -> Bool
windows'post n _ ws = all ((== n) . length) ws

windows :: Int -> [a] -> [[a]]
windows n xs | length xs < n = []
             | otherwise     = take n xs : windows n (tail xs)
