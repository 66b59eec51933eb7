-- The upper bound is too low for 1.
-- violated: post root
-- run: root 1 => violation post root
root'pre :: Int -> Bool
root'pre n = n >= 0

root'post :: Int -> Int -> Bool
root'post n r = r * r <= n && n < (r + 1) * (r + 1)

root :: Int -> Int
root n = search 0 n
 where search lo hi | hi - lo <= 1   = lo
                    | mid * mid <= n = search mid hi
                    | otherwise      = search lo mid
        where mid = (lo + hi) `div` 2
