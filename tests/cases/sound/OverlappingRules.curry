-- A later rule applies even when an earlier one matches.
-- kept: pre nat in before
-- kept: post kind
-- run: before 0 => violation pre nat
-- run: kind [] => violation post kind
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

before'pre :: Int -> Bool
before'pre n = n >= 0

before :: Int -> Int
before 0 = 0
before n = nat (n - 1)

kind'post :: [Int] -> Bool -> Bool
kind'post xs r = r == null xs

kind :: [Int] -> Bool
kind [] = True
kind _  = False
