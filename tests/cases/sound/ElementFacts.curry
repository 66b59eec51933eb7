-- What holds for some elements of a list need not hold for the others.
-- kept: pre nat in afterDrop
-- kept: pre nat in firstOnly
-- kept: pre nat in zipped
-- kept: pre nat in descending
-- kept: pre nat in otherHalf
-- run: afterDrop [-1, 2, -3] => violation pre nat
-- run: firstOnly [1, -1] => violation pre nat
-- run: zipped [1, -1] [0] => violation pre nat
-- run: descending 1 => violation pre nat
-- run: otherHalf [1, -1] => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

afterDrop, firstOnly, otherHalf :: [Int] -> [Int]
afterDrop xs = map nat (dropWhile (< 0) xs)
firstOnly xs = if any (>= 0) xs then map nat xs else []
otherHalf xs = let (good, rest) = span (>= 0) xs in good ++ map nat rest

zipped :: [Int] -> [Int] -> [Int]
zipped xs ys = if and (zipWith (\x _ -> x >= 0) xs ys) then map nat xs else []

descending :: Int -> [Int]
descending n = map nat [n, n - 1 .. negate n]
