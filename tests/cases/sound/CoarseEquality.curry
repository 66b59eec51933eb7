-- `==` may hold between values that other functions tell apart.
-- kept: pre nat in use
-- kept: pre nat in member
-- run: use (Keyed 1 (-1)) => violation pre nat
-- run: member (Keyed 1 (-1)) => violation pre nat
data Keyed = Keyed Int Int

instance Eq Keyed where
  Keyed k _ == Keyed l _ = k == l

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

payload :: Keyed -> Int
payload (Keyed _ v) = v

use :: Keyed -> Int
use x = if x == Keyed 1 5 then nat (payload x) else 0

member :: Keyed -> Int
member x = if x `elem` [Keyed 1 5, Keyed 2 6] then nat (payload x) else 0
