-- A selector says which constructor it met only once it has been evaluated.
-- kept: pre circular in use
-- run: use (Square 1) => violation pre circular
data Shape = Circle { radius :: Int } | Square { side :: Int }

circular'pre :: Shape -> Int -> Bool
circular'pre (Circle _) r = r == r
circular'pre (Square _) _ = False

circular :: Shape -> Int -> Int
circular _ r = r

use :: Shape -> Int
use s = circular s (radius s)
