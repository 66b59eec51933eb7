-- Powers by squaring, against the definition.
-- proved: pre power
-- gap: proved: post power
-- not violated: all
-- run: power 3 13 => 1594323
power'pre :: Int -> Int -> Bool
power'pre _ n = n >= 0

power'spec :: Int -> Int -> Int
power'spec b n = if n <= 0 then 1 else b * power'spec b (n - 1)

power :: Int -> Int -> Int
power b n | n == 0    = 1
          | even n    = let half = power b (n `div` 2) in half * half
          | otherwise = b * power b (n - 1)
