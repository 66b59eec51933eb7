-- The partial application shares one choice; the lambda makes a new one at each call.
-- kept: pre nat in separate
-- run: together => 0
-- run: separate => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

bit :: Int
bit = 0 ? 1

gap :: (Int -> Int) -> Int
gap f = f 0 - f 0

together :: Int
together = nat (gap ((+) bit))

separate :: Int
separate = nat (gap (\x -> bit + x))
