-- The argument shrinks at every call, but from below zero it never arrives.
-- kept: pre choose in use
-- run: use (-1) => violation pre choose
steps :: Int -> Int
steps n = if n == 0 then 0 else 1 + steps (n - 1)

choose'pre :: Int -> Int -> Bool
choose'pre n m = n >= 0 && m == n

choose :: Int -> Int -> Int
choose n _ = n

use :: Int -> Int
use n = choose n (steps n)
