-- A finite list would have a length, and this one would be longer than itself.
-- kept: pre nat in use
-- run: use (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

copies :: Int -> [Int]
copies x = x : copies x

use :: Int -> Int
use n = let xs = copies n
        in if n < 0 then nat (head (tail xs)) else length xs
