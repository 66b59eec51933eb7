-- A function argument may answer differently each time.
-- kept: pre nat in retest
-- kept: post keepIf
-- run: retest (\x -> x ? negate x) 1 => violation pre nat
-- run: keepIf (\_ -> True ? False) [1] => violation post keepIf
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

retest :: (Int -> Int) -> Int -> Int
retest f x = if f x >= 0 then nat (f x) else 0

keepIf'post :: (Int -> Bool) -> [Int] -> [Int] -> Bool
keepIf'post p _ ys = all p ys

keepIf :: (Int -> Bool) -> [Int] -> [Int]
keepIf p xs = filter p xs
