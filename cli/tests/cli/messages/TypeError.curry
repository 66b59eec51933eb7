fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac :: Int -> Int
fac n = if n == 0 then "one" else n * fac (n - 1)

main :: Int
main = fac (fac True)
