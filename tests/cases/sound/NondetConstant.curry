-- A top-level constant is chosen afresh at each use, and a local one only once.
-- proved: pre nat in shared
-- kept: pre nat in afresh
-- kept: pre nat in localFunction
-- run: shared => 0
-- run: afresh => violation pre nat
-- run: localFunction => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

bit :: Int
bit = 0 ? 1

shared :: Int
shared = let b = bit in nat (b - b)

afresh :: Int
afresh = if bit == 1 then nat (bit - 1) else 0

localFunction :: Int
localFunction = nat (b () - b ())
 where b () = bit
