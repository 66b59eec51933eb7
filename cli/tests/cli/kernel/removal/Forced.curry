-- The proof needs the argument evaluated, as the check does first, so a `seq` stays.
positive :: Int -> Int
positive n | n > 0 = n

keep'pre :: Int -> Bool
keep'pre n = n > 0

keep :: Int -> [Int]
keep n = [n]

use :: Int -> [Int]
use n = keep (positive n)
