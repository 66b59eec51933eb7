-- The two halves together have what the list had: a conservation law for a tuple.
-- proved if: all
sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

deal :: [a] -> ([a], [a])
deal []       = ([], [])
deal (x : xs) = let (a, b) = deal xs in (x : b, a)

merge :: [Int] -> [Int] -> [Int]
merge []       ys = ys
merge (x : xs) [] = x : xs
merge (x : xs) (y : ys) | x <= y    = x : merge xs (y : ys)
                        | otherwise = y : merge (x : xs) ys

sort'post :: [Int] -> [Int] -> Bool
sort'post xs ys = sorted ys && all (`elem` ys) xs && all (`elem` xs) ys

sort :: [Int] -> [Int]
sort []  = []
sort [x] = [x]
sort xs@(_ : _ : _) = merge (sort a) (sort b)
 where (a, b) = deal xs
