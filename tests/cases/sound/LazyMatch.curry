-- A functional pattern binds its variables without evaluating them.
-- kept: pre nat in use
-- run: use (-1) => violation pre nat
{-# LANGUAGE FunctionalPatterns #-}

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

positive'post :: Int -> Int -> Bool
positive'post n _ = n > 0

positive :: Int -> Int
positive n | n > 0 = n

hasLast :: [Int] -> Bool
hasLast (_ ++ [_]) = True

use :: Int -> Int
use n = if hasLast [positive n] then nat n else 0
