-- An invariant may be assumed only where it is checked, and it is not checked within an `Either`.
-- proved: pre pos in top
-- kept: pre pos in unchecked
-- kept: pre top in made
-- run: unchecked => violation pre pos
-- run: made (\n -> Stack [n]) => violation pre top
{-# INVARIANT valid #-}
data Stack = Stack [Int]

valid :: Stack -> Bool
valid (Stack xs) = all (> 0) xs

pos'pre :: Int -> Bool
pos'pre n = n > 0

pos :: Int -> Int
pos n = n

top :: Stack -> Int
top (Stack [])      = 1
top (Stack (x : _)) = pos x

raw :: Int -> Either Stack Int
raw n = Left (Stack [n])

unchecked :: Int
unchecked = case raw 0 of
  Left (Stack (x : _)) -> pos x
  _                    -> 1

made :: (Int -> Stack) -> Int
made make = top (make 0)
