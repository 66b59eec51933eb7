-- Explicit braces at the top level, with implicit blocks inside them.
-- proved: pre halve in quarter
-- run: quarter 8 => 2
-- run: halve 3 => violation pre halve
module Braces (halve, quarter) where {
halve'pre :: Int -> Bool; halve'pre n = n `mod` 2 == 0;
    halve :: Int -> Int;
halve n = let a = n
              b = 2 in a `div` b
; quarter :: Int -> Int; quarter n | n `mod` 4 == 0 = halve n `div` 2 }
-- A comment after the closing brace.
