-- The minimum of the tail is dropped when the head beats it.
-- violated: post extractMin
-- run: selectionSort [1, 2] => violation post extractMin
extractMin'pre :: [Int] -> Bool
extractMin'pre xs = not (null xs)

extractMin'post :: [Int] -> (Int, [Int]) -> Bool
extractMin'post xs (m, rest) = length rest == length xs - 1 && all (>= m) rest

extractMin :: [Int] -> (Int, [Int])
extractMin (x : xs)
  | null xs   = (x, [])
  | x <= m    = (x, rest)
  | otherwise = (m, x : rest)
 where (m, rest) = extractMin xs

selectionSort'post :: [Int] -> [Int] -> Bool
selectionSort'post xs ys = length ys == length xs

selectionSort :: [Int] -> [Int]
selectionSort []         = []
selectionSort xs@(_ : _) = let (m, rest) = extractMin xs in m : selectionSort rest
