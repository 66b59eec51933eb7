-- The search starts at an exported operation, and blames only the call that is at fault.
-- violated: pre fac in constant
-- violated: pre fac in hidden
-- violated: pre fac in each
-- violated: pre fac in second
-- violated: pre fac in needle
-- not violated: pre fac in guarded
-- not violated: pre fac in unreachable
-- not violated: pre fac in unused
module Callers (fac, constant, outer, each, second, far, safe, unused) where

fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

constant :: Int
constant = fac (length [1 .. 5000 :: Int] - 5001)

hidden :: Int -> Int
hidden n = fac (n - 1)

outer :: Bool -> [a] -> Int
outer b xs = if b then hidden (length xs) else 0

each :: [Int] -> [Int]
each xs = map fac xs

second :: [Int] -> Int
second (_ : n : _) | n < 5 = fac (n + 3)

needle :: Int -> Int
needle n = if 7 * n == 8641983 then fac (-1) else 0

far :: Int -> Int
far n = needle (n + 1000)

guarded :: Int -> Int
guarded n = fac n

safe :: Int -> Int
safe n = guarded (abs n `mod` 10)

unreachable :: Int -> Int
unreachable n = fac n

unused :: Int -> Int
unused n = fst (n, fac n)
