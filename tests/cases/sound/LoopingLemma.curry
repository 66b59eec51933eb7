-- By induction on its recursion, `spin` has every property, since it never returns.
-- kept: pre nat in use
-- kept: post pair
-- run: use (-1) => violation pre nat
-- run: fst (pair (-1)) => violation post pair
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

spin :: Int -> Int
spin n = if n >= 0 then n else spin n

use :: Int -> Int
use n = let m = spin n in if n < 0 then nat n else nat m

pair'post :: Int -> (Int, Int) -> Bool
pair'post _ (a, _) = a >= 0

pair :: Int -> (Int, Int)
pair n = (n, spin n)
