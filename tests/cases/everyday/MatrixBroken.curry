-- The columns count from zero, and the rows from one.
-- violated: post identity
-- run: identity 2 => violation post identity
type Matrix = [[Int]]

hasWidth :: Int -> Matrix -> Bool
hasWidth n = all ((== n) . length)

dot'pre :: [Int] -> [Int] -> Bool
dot'pre xs ys = length xs == length ys

dot :: [Int] -> [Int] -> Int
dot []       []       = 0
dot (x : xs) (y : ys) = x * y + dot xs ys

transform'pre :: Matrix -> [Int] -> Bool
transform'pre m v = hasWidth (length v) m

transform'post :: Matrix -> [Int] -> [Int] -> Bool
transform'post m _ w = length w == length m

transform :: Matrix -> [Int] -> [Int]
transform m v = [dot row v | row <- m]

identity'pre :: Int -> Bool
identity'pre n = n >= 0

identity'post :: Int -> Matrix -> Bool
identity'post n m = length m == n && hasWidth n m

identity :: Int -> Matrix
identity n = [[if i == j then 1 else 0 | j <- [0 .. n]] | i <- [1 .. n]]
