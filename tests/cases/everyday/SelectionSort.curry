-- Selection sort: take out the least element, again and again.
-- proved: all
-- run: selectionSort [3, 1, 2] => [1,2,3]
extractMin'pre :: [Int] -> Bool
extractMin'pre xs = not (null xs)

extractMin'post :: [Int] -> (Int, [Int]) -> Bool
extractMin'post xs (m, rest) = length rest == length xs - 1 && all (>= m) rest

extractMin :: [Int] -> (Int, [Int])
extractMin (x : xs)
  | null xs   = (x, [])
  | x <= m    = (x, m : rest)
  | otherwise = (m, x : rest)
 where (m, rest) = extractMin xs

selectionSort'post :: [Int] -> [Int] -> Bool
selectionSort'post xs ys = length ys == length xs

selectionSort :: [Int] -> [Int]
selectionSort []         = []
selectionSort xs@(_ : _) = let (m, rest) = extractMin xs in m : selectionSort rest
