-- A set function returns even when the call inside it has no value.
-- kept: pre nat in use
-- kept: pre nat in inside
-- run: use (-1) => violation pre nat
-- run: inside (-1) => violation pre nat
import Control.Search.SetFunctions

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

positive'post :: Int -> Int -> Bool
positive'post n _ = n > 0

positive :: Int -> Int
positive n | n > 0 = n

use :: Int -> Int
use n = if isEmpty (set1 positive n) then nat n else 0

inside :: Int -> [Int]
inside n = sortValues (set1 nat n)
