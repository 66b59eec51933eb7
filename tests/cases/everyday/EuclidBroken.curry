-- The numerator keeps its sign on the way to `divisor`.
-- violated: pre divisor in reduce
-- run: reduce (-6) 8 => violation pre divisor
divisor'pre :: Int -> Int -> Bool
divisor'pre a b = a >= 0 && b >= 0 && a + b > 0

divisor'post :: Int -> Int -> Int -> Bool
divisor'post a b g = g > 0 && (a == 0 || g <= a) && (b == 0 || g <= b)

divisor :: Int -> Int -> Int
divisor a b = if b == 0 then a else divisor b (a `mod` b)

reduce'pre :: Int -> Int -> Bool
reduce'pre _ d = d > 0

reduce'post :: Int -> Int -> (Int, Int) -> Bool
reduce'post _ _ (_, d) = d > 0

reduce :: Int -> Int -> (Int, Int)
reduce n d = let g = divisor n d in (n `div` g, d `div` g)
