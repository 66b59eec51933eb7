-- A method of a known instance can be non-deterministic too.
-- kept: pre nat in use
-- run: use => violation pre nat
class Sized a where
  size :: a -> Int

instance Sized Bool where
  size _ = 1 ? 2

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

difference :: Sized a => a -> Int
difference x = size x - size x

use :: Int
use = nat (difference True)
