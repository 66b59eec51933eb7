-- An element passed the test once; that says nothing of the next try.
-- kept: pre small in use
-- run: use [15] => violation pre small
limited :: Int -> Bool
limited x = x < (10 ? 20)

small'pre :: Int -> Bool
small'pre x = limited x

small :: Int -> Int
small x = x

use :: [Int] -> [Int]
use xs = map small (filter limited xs)
