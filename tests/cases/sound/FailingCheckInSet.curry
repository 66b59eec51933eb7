-- A check without a value empties the set. Dropping it would open the other branch.
-- kept: pre size in attempt
-- run: use [1] => violation pre nat
-- run: use [] => 0
import Control.Search.SetFunctions

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

size'pre :: [Int] -> Bool
size'pre xs = head xs == head xs

size :: [Int] -> Int
size xs = length xs

attempt :: [Int] -> Int
attempt xs = size xs

use :: [Int] -> Int
use xs = if isEmpty (set1 attempt xs) then 0 else nat (length xs - 2)
