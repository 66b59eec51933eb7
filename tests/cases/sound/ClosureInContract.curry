-- The callee's body uses the closure well; its contracts use it otherwise.
-- kept: pre nat in viaPre
-- kept: pre nat in viaPost
-- kept: pre nat in viaSpec
-- kept: pre nat in viaNested
-- run: viaPre => violation pre nat
-- run: viaPost => violation pre nat
-- run: viaSpec => violation pre nat
-- run: viaNested => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

first'pre :: (Int -> Int) -> Bool
first'pre f = f (-1) < 10

first :: (Int -> Int) -> Int
first f = f 1

second'post :: (Int -> Int) -> Int -> Bool
second'post f r = f (negate r) < 10

second :: (Int -> Int) -> Int
second f = f 1

third'spec :: (Int -> Int) -> Int
third'spec f = abs (f (-1))

third :: (Int -> Int) -> Int
third f = f 1

fourth'pre :: (Int -> Int) -> Bool
fourth'pre f = first (f . id) > 0

fourth :: (Int -> Int) -> Int
fourth _ = 0

viaPre, viaPost, viaSpec, viaNested :: Int
viaPre = first nat
viaPost = second (\x -> nat x)
viaSpec = third (nat . id)
viaNested = fourth (\x -> nat x + 1)
