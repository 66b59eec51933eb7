-- The second rule carries the wrong element on.
-- violated: post somewhere
-- run: shuffle [1, 2] => violation post somewhere
total :: [Int] -> Int
total = foldr (+) 0

somewhere'post :: Int -> [Int] -> [Int] -> Bool
somewhere'post x xs ys = length ys == length xs + 1 && total ys == total xs + x

somewhere :: Int -> [Int] -> [Int]
somewhere x ys       = x : ys
somewhere x (y : ys) = y : somewhere y ys

shuffle'post :: [Int] -> [Int] -> Bool
shuffle'post xs ys = length ys == length xs && total ys == total xs

shuffle :: [Int] -> [Int]
shuffle []       = []
shuffle (x : xs) = somewhere x (shuffle xs)
