-- Every direct call of the local function is fine, but it is also handed out.
-- kept: pre nat in counter
-- run: snd (counter 2) (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

counter :: Int -> (Int, Int -> Int)
counter n = (go (abs n), go)
 where go k = if k == 0 then 0 else nat k + go (k - 1)
