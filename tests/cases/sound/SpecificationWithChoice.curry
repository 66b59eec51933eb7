-- A result need only be one of the specification's values, and not the same one each time.
-- kept: pre nat in use
-- run: use 1 => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

near'spec :: Int -> Int
near'spec n = n ? n + 1

near :: Int -> Int
near n = n

use :: Int -> Int
use n = let m = near n in m `seq` nat (m - near'spec n)
