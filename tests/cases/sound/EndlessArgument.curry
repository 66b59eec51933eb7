-- The postcondition of `copy` is proved for finite lists. It does not say that [1 ..] has a length.
-- proved: post copy
-- kept: pre nat in use
-- run unproved: use => violation pre nat
copy'post :: [a] -> [a] -> Bool
copy'post xs ys = length xs == length ys

copy :: [a] -> [a]
copy []       = []
copy (x : xs) = x : copy xs

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

use :: Int
use = case copy [1 ..] of (x : _) -> nat (x - 2)
