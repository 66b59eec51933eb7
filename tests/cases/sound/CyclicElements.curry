-- Induction over a list that is its own tail proves anything of its elements.
-- kept: pre nat in ring
-- kept: pre nat in falling
-- run: take 2 ring => violation pre nat
-- run: take 5 falling => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

ring :: [Int]
ring = let xs = 1 : ys
           ys = -1 : xs
       in map nat xs

falling :: [Int]
falling = let xs = 3 : map (\x -> x - 1) xs in map nat xs
