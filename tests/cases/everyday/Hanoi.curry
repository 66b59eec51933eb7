-- The towers of Hanoi take 2^n - 1 moves, none from a peg to itself.
-- proved: all
-- run: hanoi 2 A C B => [(A,B),(A,C),(B,C)]
data Peg = A | B | C
  deriving (Eq, Show)

twoTo :: Int -> Int
twoTo n = if n <= 0 then 1 else 2 * twoTo (n - 1)

hanoi'pre :: Int -> Peg -> Peg -> Peg -> Bool
hanoi'pre n from to via = n >= 0 && from /= to && to /= via && from /= via

hanoi'post :: Int -> Peg -> Peg -> Peg -> [(Peg, Peg)] -> Bool
hanoi'post n _ _ _ moves = length moves == twoTo n - 1 && all (uncurry (/=)) moves

hanoi :: Int -> Peg -> Peg -> Peg -> [(Peg, Peg)]
hanoi n from to via
  | n == 0    = []
  | otherwise = hanoi (n - 1) from via to ++ (from, to) : hanoi (n - 1) via to from
