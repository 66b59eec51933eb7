-- The function argument changes in the recursion, so a copy for the first one is wrong.
-- kept: pre nat in sinking
-- kept: pre nat in swapping
-- run: sinking 2 => violation pre nat
-- run: swapping 1 => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

sink :: (Int -> Int) -> Int -> Int
sink f n = if n <= 0 then f 1 else sink (\x -> f (x - 1)) (n - 1)

sinking :: Int -> Int
sinking n = sink nat n

alternate :: (Int -> Int) -> (Int -> Int) -> Int -> Int
alternate f g n = if n <= 0 then f 1 else alternate g f (n - 1)

swapping :: Int -> Int
swapping n = nat (alternate abs negate n)
