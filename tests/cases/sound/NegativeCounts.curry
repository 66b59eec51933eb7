-- The familiar laws of `take`, `replicate` and ranges need a count that is not negative.
-- kept: post prefix
-- kept: post padding
-- kept: post upTo
-- run: prefix (-1) [1] => violation post prefix
-- run: padding (-1) => violation post padding
-- run: upTo 3 1 => violation post upTo
prefix'post :: Int -> [Int] -> [Int] -> Bool
prefix'post n xs r = length r == min n (length xs)

prefix :: Int -> [Int] -> [Int]
prefix n xs = take n xs

padding'post :: Int -> String -> Bool
padding'post n r = length r == n

padding :: Int -> String
padding n = replicate n ' '

upTo'post :: Int -> Int -> [Int] -> Bool
upTo'post a b r = length r == b - a + 1

upTo :: Int -> Int -> [Int]
upTo a b = [a .. b]
