--- Combinators on functions.
module Data.Function (fix, on) where

fix :: (a -> a) -> a
fix f = let point = f point in point

on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key x y = combine (key x) (key y)
