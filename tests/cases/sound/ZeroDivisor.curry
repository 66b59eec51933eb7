-- A division that is never carried out does not show that its divisor is not zero.
-- kept: pre nonZero in use
-- run: use 0 => violation pre nonZero
nonZero'pre :: Int -> Int -> Bool
nonZero'pre d q = d /= 0 && q == q

nonZero :: Int -> Int -> Int
nonZero _ q = q

use :: Int -> Int
use d = nonZero d (100 `div` d)
