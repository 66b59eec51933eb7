-- The callee's precondition would give the fact, but the callee is never called.
-- kept: pre nat in use
-- kept: post wrap
-- run: use (-1) => violation pre nat
-- run: null (wrap (-1)) => violation post wrap
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

half'pre :: Int -> Bool
half'pre n = n >= 0

half :: Int -> Int
half n = n `div` 2

use :: Int -> Int
use n = let h = half n in if n > 100 then h + h else nat n

wrap'post :: Int -> [Int] -> Bool
wrap'post n _ = n >= 0

wrap :: Int -> [Int]
wrap n = [half n]
