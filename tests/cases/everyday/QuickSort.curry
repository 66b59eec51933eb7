-- Quicksort with list comprehensions.
-- partly: post quickSort
-- gap: proved: post quickSort
-- not violated: all
-- run: quickSort [3, 1, 2, 3] => [1,2,3,3]
ascending :: [Int] -> Bool
ascending xs = and (zipWith (<=) xs (drop 1 xs))

quickSort'post :: [Int] -> [Int] -> Bool
quickSort'post xs ys = length ys == length xs && ascending ys

quickSort :: [Int] -> [Int]
quickSort []       = []
quickSort (p : xs) = quickSort smaller ++ [p] ++ quickSort larger
 where smaller = [x | x <- xs, x < p]
       larger  = [x | x <- xs, x >= p]
