-- A call may wait for a variable that another conjunct binds later.
-- kept: pre nat in use
-- run: use => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

use :: Bool
use = (nat x =:= y) & (x =:= negate 1)
 where x, y free
