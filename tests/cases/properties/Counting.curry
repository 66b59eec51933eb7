-- An overloaded property is proved for all lawful instances.
-- property: counts => proved
-- property: appendsNothing => proved
-- property: pointFree => proved
module Counting (count, unpack) where

import Test.Prop

count :: Int -> Char -> String -> [(Int, Char)]
count n c [] = [(n, c)]
count n c (d : ds) | c == d    = count (n + 1) c ds
                   | otherwise = (n, c) : count 1 d ds

unpack :: [(Int, Char)] -> String
unpack []              = []
unpack ((n, c) : runs) = replicate n c ++ unpack runs

counts n c cs = n >= 0 ==> unpack (count n c cs) -=- replicate n c ++ cs

appendsNothing xs = xs ++ [] -=- xs

pointFree :: [Bool] -> Prop
pointFree = appendsNothing . reverse
