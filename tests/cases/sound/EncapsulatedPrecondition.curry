{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-e #-}
-- In a set function a contract without a value passes, so passing does not make it True.
-- kept: pre nat in size
-- kept: pre nat in use
-- run: size [] => violation pre nat
-- run: use 0 => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

size'pre :: [Int] -> Bool
size'pre (_ : _) = True

size :: [Int] -> Int
size xs = nat (length xs - 1)

before'post :: Int -> Int -> Bool
before'post _ r | r >= 0 = True

before :: Int -> Int
before n = n - 1

use :: Int -> Int
use n = let m = before n in m `seq` nat m
