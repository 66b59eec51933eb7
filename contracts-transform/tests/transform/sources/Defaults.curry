-- A line to spare takes the import.
find'pre :: Int -> [(Int, a)] -> Bool
find'pre key _ = key > 0

find :: Data a => Int -> [(Int, a)] -> Maybe a
find key (_ ++ [(k, v)] ++ _) | k == key = case v of w -> Just w
find'default _ _ = Nothing

some :: [a] -> DET a
some = anyOf
