-- A buffer that keeps the latest elements.
-- proved: all
module Ring (Ring, empty, push, contents) where

{-# INVARIANT bounded #-}

data Ring a = Ring Int [a]

bounded :: Ring a -> Bool
bounded (Ring capacity xs) = capacity > 0 && length xs <= capacity

empty'pre :: Int -> Bool
empty'pre capacity = capacity > 0

empty :: Int -> Ring a
empty capacity = Ring capacity []

push :: a -> Ring a -> Ring a
push x (Ring capacity xs) = Ring capacity (take capacity (x : xs))

contents :: Ring a -> [a]
contents (Ring _ xs) = reverse xs
