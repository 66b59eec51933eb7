-- An operator's name may begin like the name of another one's local function.
-- kept: pre nat in +.
-- kept: pre nat in +..
-- run: 1 +. 2 => violation pre nat
-- run: 2 +.. 1 => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

(+.), (+..) :: Int -> Int -> [Int]
a +. b = go 2
 where go n = if n <= (0 :: Int) then [] else nat (a - b) : go (n - 1)
a +.. b = if a >= b then map (\x -> nat (b - x)) (go 2) else []
 where go n = if n <= (0 :: Int) then [] else (a +. b) ++ a : go (n - 1)
