-- Binary search never looks outside the list, and what it finds is the key.
-- proved: pre at
-- proved: post search
-- not violated: all
-- run: search 7 [1, 3, 7, 9] => Just 2
-- run: search 10 [1, 3, 7, 9] => Nothing
at'pre :: [a] -> Int -> Bool
at'pre xs i = 0 <= i && i < length xs

at :: [a] -> Int -> a
at xs i = xs !! i

search'post :: Int -> [Int] -> Maybe Int -> Bool
search'post _   _  Nothing  = True
search'post key xs (Just i) = 0 <= i && i < length xs && xs !! i == key

search :: Int -> [Int] -> Maybe Int
search key xs = between 0 (length xs - 1)
 where
  between lo hi
    | lo > hi   = Nothing
    | otherwise = let mid = (lo + hi) `div` 2
                  in case compare key (at xs mid) of
                       LT -> between lo (mid - 1)
                       EQ -> Just mid
                       GT -> between (mid + 1) hi
