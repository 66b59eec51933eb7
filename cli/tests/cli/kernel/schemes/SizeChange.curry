-- The same where a number gets smaller. The twin's gets larger, so that it has no finite value.
from'post :: Int -> Int -> [Int] -> Bool
from'post low high xs = low > high || length xs == high - low + 1

from :: Int -> Int -> [Int]
from low high = if low > high then [] else low : from (low + 1) high

twin'post :: Int -> [Int] -> Bool
twin'post _ xs = length xs < 0

twin :: Int -> [Int]
twin n = n : twin (n + 1)
