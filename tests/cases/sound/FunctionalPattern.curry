-- A functional pattern matches in several ways, so two calls may pick different elements.
-- kept: pre nat in use
-- kept: post pick
-- run: use [1, -1] => violation pre nat
-- run: pick [1, 2] => violation post pick
{-# LANGUAGE FunctionalPatterns #-}

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

element :: [Int] -> Int
element (_ ++ x : _) = x

use :: [Int] -> Int
use xs = if element xs >= 0 then nat (element xs) else 0

pick'post :: [Int] -> Int -> Bool
pick'post xs x = x == head xs

pick :: [Int] -> Int
pick (_ ++ x : _) = x
