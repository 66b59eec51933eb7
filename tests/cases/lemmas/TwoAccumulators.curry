-- An equation for a tuple is found field by field.
-- proved if: all
unzip2'post :: [(Int, Bool)] -> ([Int], [Bool]) -> Bool
unzip2'post ps (xs, ys) = zip xs ys == ps && length xs == length ys

unzip2 :: [(Int, Bool)] -> ([Int], [Bool])
unzip2 = foldr (\(x, y) (xs, ys) -> (x : xs, y : ys)) ([], [])

split'post :: (Int -> Bool) -> [Int] -> ([Int], [Int]) -> Bool
split'post p xs (a, b) = a == filter p xs && b == filter (not . p) xs

split :: (Int -> Bool) -> [Int] -> ([Int], [Int])
split p xs = go xs [] []
 where go [] a b = (reverse a, reverse b)
       go (y : ys) a b | p y       = go ys (y : a) b
                       | otherwise = go ys a (y : b)
