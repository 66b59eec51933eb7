-- gap: proved if: all

sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

count :: Eq a => a -> [a] -> Int
count x = length . filter (== x)

merge'pre :: Ord a => [a] -> [a] -> Bool
merge'pre xs ys = sorted xs && sorted ys

merge'post :: Ord a => [a] -> [a] -> [a] -> Bool
merge'post xs ys zs = sorted zs && length zs == length xs + length ys

merge :: Ord a => [a] -> [a] -> [a]
merge []       ys = ys
merge (x : xs) [] = x : xs
merge (x : xs) (y : ys) | x <= y    = x : merge xs (y : ys)
                        | otherwise = y : merge (x : xs) ys

mergeSort'post :: Ord a => [a] -> [a] -> Bool
mergeSort'post xs ys =
  sorted ys && length xs == length ys && all (\x -> count x xs == count x ys) xs

mergeSort :: Ord a => [a] -> [a]
mergeSort xs | length xs < 2 = xs
             | otherwise     = merge (mergeSort left) (mergeSort right)
 where (left, right) = splitAt (length xs `div` 2) xs

main :: [Int]
main = mergeSort [3, 1, 2]
