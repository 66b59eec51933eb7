-- An instance is visible outside, whatever the export list says.
-- kept: pre nat in helper
-- run: show (Level (-1)) => violation pre nat
module PrivateThroughInstance (Level (..), safe) where

data Level = Level Int

instance Show Level where
  show (Level n) = show (helper n)

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

helper :: Int -> Int
helper n = nat n

safe :: Int
safe = helper 1
