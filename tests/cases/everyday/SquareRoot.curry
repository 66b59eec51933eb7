-- The integer square root by bisection, in a local loop.
-- proved: post root
-- not violated: all
-- run: map root [0, 1, 15, 16, 17] => [0,1,3,4,4]
root'pre :: Int -> Bool
root'pre n = n >= 0

root'post :: Int -> Int -> Bool
root'post n r = r * r <= n && n < (r + 1) * (r + 1)

root :: Int -> Int
root n = search 0 (n + 1)
 where search lo hi | hi - lo <= 1   = lo
                    | mid * mid <= n = search mid hi
                    | otherwise      = search lo mid
        where mid = (lo + hi) `div` 2
