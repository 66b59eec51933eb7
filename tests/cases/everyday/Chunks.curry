-- Cutting a list into pages.
-- proved: pre chunks
-- proved: post chunks
-- not violated: all
-- run: chunks 2 [1, 2, 3, 4, 5] => [[1,2],[3,4],[5]]
-- run: pages 10 31 => 4
chunks'pre :: Int -> [Int] -> Bool
chunks'pre n _ = n > 0

chunks'post :: Int -> [Int] -> [[Int]] -> Bool
chunks'post n xs parts =
  all (\part -> not (null part) && length part <= n) parts && concat parts == xs

chunks :: Int -> [Int] -> [[Int]]
chunks n xs | null xs   = []
            | otherwise = take n xs : chunks n (drop n xs)

pages'pre :: Int -> Int -> Bool
pages'pre size count = size > 0 && count >= 0

pages'post :: Int -> Int -> Int -> Bool
pages'post size count p = p * size >= count && (p - 1) * size < count

pages :: Int -> Int -> Int
pages size count = (count + size - 1) `div` size
