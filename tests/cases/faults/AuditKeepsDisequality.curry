-- An audit knows the numbers that a free variable must not become.
-- run audit: let x free in use x => 0
h'pre :: Int -> Bool
h'pre x = x /= 1

h :: Int -> Int
h _ = 0

use :: Int -> Int
use x = if x == 1 then 0 else h x
