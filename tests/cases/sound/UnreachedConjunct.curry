-- A conjunct behind one that has no value is never False, and an audit must not say so.
-- kept: pre need in use
-- run: use 0 => no value
-- run: use 2 => 0
positive :: Int -> Int
positive n | n > 0 = n

need'pre :: Int -> Int -> Bool
need'pre x r = x < 9 && r > 0 && x > 0

need :: Int -> Int -> Int
need _ _ = 0

use :: Int -> Int
use x = need x (positive x)
