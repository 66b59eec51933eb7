-- Neither type has a finite value but through the other, and the list of them is not empty.
-- kept: pre nat in peek
-- run: peek [ping] => violation pre nat
data Ping = Ping Int Pong

data Pong = Pong Ping

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

ping :: Ping
ping = Ping (-1) (Pong ping)

peek :: [Ping] -> Int
peek []             = 0
peek (Ping n _ : _) = nat n
