-- `x > 0` holds once `r` is evaluated, and the last conjunct relies on it to call `nat` unchecked.
-- kept: pre need in use
-- proved: pre nat in need'pre
-- run: use 0 => no value
-- run: use 3 => 0
pos :: Int -> Int
pos n | n > 0 = n

nat'pre :: Int -> Bool
nat'pre n = n > 0

nat :: Int -> Int
nat n = n

need'pre :: Int -> Int -> Bool
need'pre x r = r > 0 && x > 0 && nat x > 2

need :: Int -> Int -> Int
need _ _ = 0

use :: Int -> Int
use x = need x (pos x)
