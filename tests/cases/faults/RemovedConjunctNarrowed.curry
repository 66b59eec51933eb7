-- A proved conjunct narrows a variable on which the kept one would wait, so it stays.
-- run: let b free in g b 3 => 3
f'pre :: Bool -> Int -> Bool
f'pre b n = (b || not b) && (if b then n > 0 else n > 1)

f :: Bool -> Int -> Int
f _ n = n

g :: Bool -> Int -> Int
g b n = f b n
