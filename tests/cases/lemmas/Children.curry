-- The induction hypothesis for the children in a list.
-- proved if: all
data Rose a = Rose a [Rose a]

size :: Rose a -> Int
size (Rose _ ts) = 1 + foldr (+) 0 (map size ts)

flatten'post :: Rose a -> [a] -> Bool
flatten'post t xs = length xs == size t

flatten :: Rose a -> [a]
flatten (Rose x ts) = x : concatMap flatten ts

mirror'post :: Rose a -> Rose a -> Bool
mirror'post t u = size u == size t

mirror :: Rose a -> Rose a
mirror (Rose x ts) = Rose x (reverse (map mirror ts))
