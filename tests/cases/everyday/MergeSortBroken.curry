-- Lists of two elements count as sorted.
-- violated: post mergeSort
-- run: mergeSort [2, 1] => violation post mergeSort
sorted :: [Int] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : zs) = x <= y && sorted (y : zs)

merge'pre :: [Int] -> [Int] -> Bool
merge'pre xs ys = sorted xs && sorted ys

merge'post :: [Int] -> [Int] -> [Int] -> Bool
merge'post xs ys zs = sorted zs && length zs == length xs + length ys

merge :: [Int] -> [Int] -> [Int]
merge []       ys       = ys
merge (x : xs) []       = x : xs
merge (x : xs) (y : ys) | x <= y    = x : merge xs (y : ys)
                        | otherwise = y : merge (x : xs) ys

mergeSort'post :: [Int] -> [Int] -> Bool
mergeSort'post xs ys = sorted ys && length ys == length xs

mergeSort :: [Int] -> [Int]
mergeSort xs | n <= 2    = xs
             | otherwise = merge (mergeSort front) (mergeSort back)
 where n             = length xs
       (front, back) = splitAt (n `div` 2) xs
