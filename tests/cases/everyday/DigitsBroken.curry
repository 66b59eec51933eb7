-- Ten passes for one digit.
-- violated: post digits
-- run: digits 10 => violation post digits
isDecimal :: Int -> Bool
isDecimal d = 0 <= d && d <= 9

value :: [Int] -> Int
value = foldr (\d rest -> d + 10 * rest) 0

digits'pre :: Int -> Bool
digits'pre n = n >= 0

digits'post :: Int -> [Int] -> Bool
digits'post n ds = not (null ds) && all isDecimal ds && value ds == n

digits :: Int -> [Int]
digits n | n <= 10   = [n]
         | otherwise = n `mod` 10 : digits (n `div` 10)

digitChar'pre :: Int -> Bool
digitChar'pre = isDecimal

digitChar :: Int -> Char
digitChar d = chr (ord '0' + d)

render :: Int -> String
render n | n < 0     = '-' : render (negate n)
         | otherwise = reverse (map digitChar (digits n))
