-- A proved conjunct fails on its argument before the kept one is False, so the search goes on.
-- run: top failed 0 ? 5 => 5
f'pre :: Int -> Int -> Bool
f'pre x y = x * x >= 0 && y > 0

f :: Int -> Int -> Int
f x y = x + y

top :: Int -> Int -> Int
top a b = f a b
