f'pre n = n > 0
f :: Int -> Int
f !n = n

g'pre n = n > 0
g :: Int -> Int
g n m = n

h'pre n = n > 0
