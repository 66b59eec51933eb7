-- Each level of the recursion works at another type, with another instance.
-- kept: pre nat in use
-- run: use (Deeper (Here (1, 2))) => violation pre nat
data Nest a = Here a | Deeper (Nest (a, a))

class Weighed a where
  weight :: a -> Int

instance Weighed Int where
  weight n = abs n

instance (Weighed a, Weighed b) => Weighed (a, b) where
  weight (x, y) = weight x - weight y

total :: Weighed a => Nest a -> Int
total (Here x)   = weight x
total (Deeper n) = total n

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

use :: Nest Int -> Int
use n = nat (total n)
