-- A recursive function that makes a choice deep down is no function of its argument.
-- kept: post same
-- kept: pre nat in gap
-- run: same [1, 2, 3] => violation post same
-- run: gap (replicate 12 0) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

rough :: [Int] -> Int
rough []           = 0
rough (_ : xs)     = 1 + rough xs
rough [_, _, _]    = 0

same'post :: [Int] -> Int -> Bool
same'post xs n = n == rough xs

same :: [Int] -> Int
same xs = rough xs

late :: Int -> [Int] -> Int
late i []       = if i == 12 then 0 ? 1 else 0
late i (_ : xs) = late (i + 1) xs

gap :: [Int] -> Int
gap xs = nat (late 0 xs - late 0 xs)
