-- What is left of `b && …` must still narrow `b`, which the wrapper's `if` does not.
-- run: let b free in g b => violation pre f
f'pre :: Bool -> Int -> Bool
f'pre b n = b && n >= 0

f :: Bool -> Int -> Int
f _ n = n

g :: Bool -> Int
g b = f b 1
