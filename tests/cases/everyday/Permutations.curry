-- Non-deterministic insertion and permutation keep the length and the sum.
-- proved: all
-- run: shuffle [1, 2, 3] => [1,2,3] | [2,1,3] | [2,3,1] | [1,3,2] | [3,1,2] | [3,2,1]
total :: [Int] -> Int
total = foldr (+) 0

somewhere'post :: Int -> [Int] -> [Int] -> Bool
somewhere'post x xs ys = length ys == length xs + 1 && total ys == total xs + x

somewhere :: Int -> [Int] -> [Int]
somewhere x ys       = x : ys
somewhere x (y : ys) = y : somewhere x ys

shuffle'post :: [Int] -> [Int] -> Bool
shuffle'post xs ys = length ys == length xs && total ys == total xs

shuffle :: [Int] -> [Int]
shuffle []       = []
shuffle (x : xs) = somewhere x (shuffle xs)
