-- A conjunct that rebuilds a matched pattern meets the checks of its parts.
-- run: top 3 => violation pre h
-- run: top 2 => 2
h'pre :: Int -> Bool
h'pre n = n /= 3

h :: Int -> Int
h n = n

g :: Int -> [Int]
g x = if x <= 0 then [] else x : (if h x > 0 then g (x - 1) else [])

f'pre :: Int -> Bool
f'pre x = case g x of
  []    -> True
  a : b -> length (a : b) > 0

f :: Int -> Int
f x = x

top :: Int -> Int
top x = f x
