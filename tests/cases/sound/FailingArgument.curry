-- An argument that fails has no value that a proof could count on: inlined into `use`, `wrap` would
-- pass another one, and the precondition of `skip` would be a contradiction there.
-- kept: pre nat in use
-- run: use 0 => no value
skip'pre :: Int -> Bool
skip'pre n = n == 1

skip :: Int -> Bool
skip _ = True

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

one :: Bool -> Int
one True = 1

wrap :: Bool -> Bool
wrap b = skip (one b)

use :: Int -> Int
use x = if wrap (x > 0) then nat (x - 5) else 0
