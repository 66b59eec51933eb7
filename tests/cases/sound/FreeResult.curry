-- A function without a choice has several results if its argument holds a free variable.
-- kept: pre nat in use
-- run: use => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

count :: [Bool] -> Int
count []           = 0
count (True : bs)  = 1 + count bs
count (False : bs) = count bs

template :: Int -> [Bool]
template n = if n <= 0 then [] else unknown : template (n - 1)

use :: Int
use = nat (count (template 2) - count (template 2))
