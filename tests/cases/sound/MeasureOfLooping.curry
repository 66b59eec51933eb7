-- The measure falls at each call, if only the helper that computes it had a value.
-- kept: pre choose in use
-- run: use 5 => violation pre choose
shrink'post :: Int -> Int -> Bool
shrink'post n r = 0 <= r && r < n

shrink :: Int -> Int
shrink n = if n == 5 then n else max 0 (n - 1)

settle'post :: Int -> Int -> Bool
settle'post n _ = n < 5

settle :: Int -> Int
settle n = if n <= 0 then 0 else settle (shrink n)

choose'pre :: Int -> Int -> Bool
choose'pre n _ = n < 5

choose :: Int -> Int -> Int
choose n _ = n

use :: Int -> Int
use n = choose n (settle n)
