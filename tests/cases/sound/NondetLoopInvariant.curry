-- A test that held on the way into a loop may fail inside it.
-- kept: pre small in repeated
-- kept: pre nat in drifting
-- kept: pre nat in offsets
-- run: repeated 15 1 => violation pre small
-- run: drifting 0 1 => violation pre nat
-- run: offsets [0] => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

limited :: Int -> Bool
limited x = x < (20 ? 10)

small'pre :: Int -> Bool
small'pre x = limited x

small :: Int -> Int
small x = x

repeated :: Int -> Int -> Int
repeated x count = if limited x then go x count else 0
 where go y n = if n <= 0 then small y else go y (n - 1)

jitter :: Int -> Int
jitter x = x ? x - 1

drifting :: Int -> Int -> Int
drifting x count = if jitter x >= 0 then go x count else 0
 where go y n = if n <= 0 then nat (jitter y) else go y (n - 1)

offsets :: [Int] -> [Int]
offsets xs = if all (\x -> jitter x >= 0) xs then map (\x -> nat (jitter x)) xs else []
