nth'pre :: [a] -> Int -> Bool
nth'pre xs n = n >= 0 && length xs > n

nth :: [a] -> Int -> a
nth (x : xs) n = if n == 0 then x else nth xs (n - 1)

lastOf :: [Int] -> Int
lastOf xs = nth xs (length xs - 1)

double'post :: Int -> Int -> Bool
double'post n r = r >= n

double :: Int -> Int
double n = n + n
