-- Known dictionaries and function arguments disappear; unknown ones stay applications.
largest :: Ord a => a -> [a] -> a
largest m []       = m
largest m (x : xs) = largest (if m <= x then x else m) xs

atInt :: [Int] -> Int
atInt = largest 0

scaled :: Int -> [Int] -> [Int]
scaled k xs = map (* k) xs

pointFree :: [Int] -> Int -> Int
pointFree []       = id
pointFree (x : xs) = pointFree xs . (+ x)

applied :: Int
applied = pointFree [1] $! 2

composed :: [Int] -> [Int]
composed xs = map (negate . (+ 1) . abs) xs
