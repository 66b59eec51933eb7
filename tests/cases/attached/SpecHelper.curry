-- The contract of a helper in M_SPEC stays with it, though M has a private namesake.
-- run: f 7 => violation pre aux
module SpecHelper (f) where

f :: Int -> Int
f n = n

aux :: Int -> Int -> Bool
aux _ _ = True
