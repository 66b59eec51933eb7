-- Two uses of one closure differ in what it captured.
-- kept: pre nat in shifted
-- run: good => [2,3]
-- run: both => violation pre nat
module CapturedValue (good, both) where

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

shifted :: Int -> [Int]
shifted k = map (\x -> nat (x + k)) [1, 2]

good :: [Int]
good = shifted 1

both :: [Int]
both = shifted 1 ++ shifted (-2)
