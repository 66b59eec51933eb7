-- Runs of related neighbours.
-- proved: all
runs'post :: (a -> a -> Bool) -> [a] -> [[a]] -> Bool
runs'post _ xs groups = all (not . null) groups && length (concat groups) == length xs

runs :: (a -> a -> Bool) -> [a] -> [[a]]
runs _ [] = []
runs related (x : xs) = (x : same) : runs related rest
 where (same, rest) = span (related x) xs

leader'pre :: [a] -> Bool
leader'pre group = not (null group)

leader :: [a] -> a
leader (x : _) = x

distinct :: Eq a => [a] -> [a]
distinct xs = map leader (runs (==) xs)
