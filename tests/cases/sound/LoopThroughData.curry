-- No function calls itself here; the loop runs through a function stored in data.
-- kept: pre choose in use
-- run: use (-1) => violation pre choose
data Knot = Knot (Knot -> Int -> Int)

tie :: Knot -> Int -> Int
tie k@(Knot f) n = if n >= 0 then n else f k n

settle'post :: Int -> Int -> Bool
settle'post n _ = n >= 0

settle :: Int -> Int
settle n = tie (Knot tie) n

choose'pre :: Int -> Int -> Bool
choose'pre n _ = n >= 0

choose :: Int -> Int -> Int
choose n _ = n

use :: Int -> Int
use n = choose n (settle n)
