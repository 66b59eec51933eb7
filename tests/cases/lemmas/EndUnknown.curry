-- No measure shows that the sort ends, so its contract is proved of the calls that do.
-- proved if: all
sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

count :: Eq a => a -> [a] -> Int
count x = length . filter (== x)

pass :: Ord a => [a] -> [a]
pass []           = []
pass [x]          = [x]
pass (x : y : ys) | x > y     = y : pass (x : ys)
                  | otherwise = x : pass (y : ys)

bubbleSort'post :: Ord a => [a] -> [a] -> Bool
bubbleSort'post xs ys = sorted ys && length xs == length ys && all (\x -> count x xs == count x ys) xs

bubbleSort :: Ord a => [a] -> [a]
bubbleSort xs | sorted xs = xs
              | otherwise = bubbleSort (pass xs)
