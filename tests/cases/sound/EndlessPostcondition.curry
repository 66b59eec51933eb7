-- For a finite list the postcondition would be true, and this list is not finite.
-- kept: pre nat in use
-- kept: post ends
-- run: use 3 => violation pre nat
-- run: ends 0 => violation post ends
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

from :: Int -> [Int]
from n = n : from (n + 1)

longer :: Int -> [a] -> Bool
longer _ []       = False
longer n (_ : xs) = n <= 0 || longer (n - 1) xs

use :: Int -> Int
use n = if longer n (from 0) then nat (-1) else 0

ends'post :: Int -> Bool -> Bool
ends'post _ r = not r

ends :: Int -> Bool
ends n = longer 50 (filter even (from n))
