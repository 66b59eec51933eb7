-- The best few elements by a key.
-- proved if: all
place'post :: Ord k => (a -> k) -> a -> [a] -> [a] -> Bool
place'post _ _ xs ys = length ys == length xs + 1

place :: Ord k => (a -> k) -> a -> [a] -> [a]
place _   x [] = [x]
place key x (y : ys) | key x >= key y = x : y : ys
                     | otherwise      = y : place key x ys

descending :: Ord k => (a -> k) -> [a] -> Bool
descending key xs = and (zipWith (\x y -> key x >= key y) xs (drop 1 xs))

best'pre :: Ord k => Int -> (a -> k) -> [a] -> Bool
best'pre n _ _ = n >= 0

best'post :: Ord k => Int -> (a -> k) -> [a] -> [a] -> Bool
best'post n key xs ys = length ys == min n (length xs) && descending key ys

best :: Ord k => Int -> (a -> k) -> [a] -> [a]
best n key = take n . foldr (place key) []
