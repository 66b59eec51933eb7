-- A proved call goes past the check; the wrapper stays for other callers.
half'pre :: Int -> Bool
half'pre n = n >= 0

half :: Int -> Int
half n = n `div` 2

use :: Int -> Int
use n = if n > 0 then half n else 0
