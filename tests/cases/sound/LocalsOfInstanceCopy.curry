-- The local functions of an operation that is proved at Int serve its other instances too.
-- run: atInt 2 => [1,0]
-- run: steps (1.5 :: Float) => violation pre above
-- run: atFloat => violation pre above
-- run: atBoth => violation pre above
above'pre :: (Num a, Ord a) => a -> Bool
above'pre x = x >= 0

above :: (Num a, Ord a) => a -> a
above x = x

steps :: (Num a, Ord a) => a -> [a]
steps start = map (\x -> if x > 0 then above (x - 1) else x) (go start)
 where go x = if x > 0 then x : go (x - 1) else []

atInt :: Int -> [Int]
atInt n = steps n

atFloat :: [Float]
atFloat = steps 0.5

atBoth :: ([Int], [Float])
atBoth = (local 1, local 0.5)
 where local :: (Num a, Ord a) => a -> [a]
       local x = if x > 0 then [above (x - 1)] else steps x
