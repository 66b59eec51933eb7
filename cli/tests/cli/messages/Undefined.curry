fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (m - 1)
