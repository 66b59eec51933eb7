-- A lemma about the calls that return, of a function that is not known to terminate.
steps :: Int -> Int
steps n | n == 1    = 0
        | even n    = 1 + steps (n `div` 2)
        | otherwise = 1 + steps (3 * n + 1)

count'post :: Int -> Int -> Bool
count'post _ r = r >= 0

count :: Int -> Int
count n = steps n

twin'post :: Int -> Int -> Bool
twin'post _ r = r > 0

twin :: Int -> Int
twin n = steps n
