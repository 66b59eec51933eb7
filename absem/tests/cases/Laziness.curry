-- A binding is reached from its uses. Neither a cyclic list, nor an endless producer, nor a
-- recursion over a type with no finite value is total.
spin :: Int -> Int
spin x = spin x

guarded :: Int -> Int
guarded x | x > 9     = y + y
          | x < 0     = y
          | otherwise = 0
 where y = spin x

cyclic :: Int
cyclic = let xs = 1 : xs in head xs

always :: Int -> [Int]
always x = x : always x

data Box a = Box a

data Knot = Knot (Box Knot)

depth :: Knot -> Int
depth (Knot (Box k)) = 1 + depth k

data Rose = Rose [Rose]

leftmost :: Rose -> Int
leftmost (Rose [])      = 0
leftmost (Rose (r : _)) = 1 + leftmost r
