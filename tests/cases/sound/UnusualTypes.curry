-- Higher-kinded and phantom types, and a recursion whose type grows, keep their false checks.
-- kept: post depth
-- kept: post retag
-- kept: pre pos in grow
-- run: depth (In (Just (In Nothing))) => violation post depth
-- run: retag (Tagged 0) => violation post retag
-- run: grow 3 () => violation pre pos
pos'pre :: Int -> Bool
pos'pre n = n > 0

pos :: Int -> Int
pos n = n

data Fix f = In (f (Fix f))

depth'post :: Fix Maybe -> Int -> Bool
depth'post _ r = r < 1

depth :: Fix Maybe -> Int
depth (In Nothing)  = 0
depth (In (Just x)) = 1 + depth x

data Tagged t = Tagged Int

retag'post :: Tagged Bool -> Tagged Char -> Bool
retag'post _ (Tagged n) = n > 0

retag :: Tagged Bool -> Tagged Char
retag (Tagged n) = Tagged n

grow :: Int -> a -> Int
grow n x = if n < -5 then pos n else grow (n - 1) [x]
