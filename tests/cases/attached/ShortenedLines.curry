{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-t #-}
-- A rewritten name or pattern may be shorter, and a block that opens after it keeps its meaning.
-- run: count 2 => 2
-- run: choose (1, 2) => 2
-- run: addTen 0 (1, 2) => 11
module ShortenedLines where

count'pre :: Int -> Bool
count'pre n = n >= 0

count :: Int -> Int
count n | n == 0    = 0
        | otherwise = case ShortenedLines.count (n - 1) of 0 -> 1
                                                           k -> k + 1

choose :: (Int, Int) -> Int
choose ~(first, second) = case first of 0 -> 1
                                        _ -> second

-- `+ 10` stands left of the alternatives, so it is added to the whole `case`.
addTen :: Int -> (Int, Int) -> Int
addTen n ~(_, unused) = case n of 0 -> 1; _ -> 2
                              + 10
