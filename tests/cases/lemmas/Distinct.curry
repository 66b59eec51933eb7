-- No element occurs twice just if no count exceeds one.
-- proved if: all
distinct :: Eq a => [a] -> Bool
distinct []       = True
distinct (x : xs) = x `notElem` xs && distinct xs

dedup'post :: Eq a => [a] -> [a] -> Bool
dedup'post xs ys = distinct ys && all (`elem` ys) xs && all (`elem` xs) ys

dedup :: Eq a => [a] -> [a]
dedup []       = []
dedup (x : xs) = x : dedup (filter (/= x) xs)

seenOnce'post :: Eq a => [a] -> [a] -> Bool
seenOnce'post xs ys = distinct ys && all (`elem` ys) xs

seenOnce :: Eq a => [a] -> [a]
seenOnce xs = go xs []
 where go [] seen = reverse seen
       go (y : ys) seen | y `elem` seen = go ys seen
                        | otherwise     = go ys (y : seen)
