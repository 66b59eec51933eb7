-- A precondition that calls its operation runs the rules before it holds, so that call keeps the
-- checks which the precondition proves for all others.
-- proved: pre pos in f
-- run: f 1 => violation pre pos
pos'pre :: Int -> Bool
pos'pre n = n > 0

pos :: Int -> Int
pos n = n

f'pre :: Int -> Bool
f'pre n = f (n - 1) >= 0 && n > 0

f :: Int -> Int
f n = pos n
