-- The module uses the operation only at Int; its public entry serves every instance.
-- run: atInt 2 => 0
-- run: countDown (0.5 :: Float) => violation pre countDown
countDown'pre :: (Num a, Ord a) => a -> Bool
countDown'pre n = n >= 0

countDown :: (Num a, Ord a) => a -> a
countDown n = if n == 0 then n else countDown (n - 1)

atInt :: Int -> Int
atInt n = countDown (abs n)
