f'pre n = n > 0
f :: Int -> Int
f !n = n

g'pre n = n > 0
g :: Int -> Int
g n m = n

h'pre n = n > 0

add'pre n m = n > m
add'post :: Int -> (Int -> Int) -> Bool
add'post n plus = plus 0 == n
add :: Int -> Int -> Int
add n = (+ n)
