-- A specification is met up to the instance's `==`.
-- kept: pre nat in use
-- run: use 1 => violation pre nat
data Keyed = Keyed Int Int

instance Eq Keyed where
  Keyed k _ == Keyed l _ = k == l

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

make'spec :: Int -> Keyed
make'spec k = Keyed k 0

make :: Int -> Keyed
make k = Keyed k (-1)

use :: Int -> Int
use k = case make k of Keyed _ v -> nat v
