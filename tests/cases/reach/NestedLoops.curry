-- What an inner loop needs becomes an invariant of the loop around it.
-- proved: pre at
-- proved: pre cell
-- proved: pre face in outcomes
-- violated: pre face in tooFar
-- run: pairs "abc" => [('a','b'),('a','c'),('b','c')]
-- run: cells 2 => [0,2,1,3]
at'pre :: [a] -> Int -> Bool
at'pre xs i = 0 <= i && i < length xs

at :: [a] -> Int -> a
at xs i = xs !! i

pairs :: [a] -> [(a, a)]
pairs xs = [(at xs i, at xs j) | i <- [0 .. n - 1], j <- [i + 1 .. n - 1]]
 where n = length xs

cell'pre :: Int -> Int -> Int -> Bool
cell'pre n x y = 0 <= x && x < n && 0 <= y && y < n

cell :: Int -> Int -> Int -> Int
cell n x y = y * n + x

cells :: Int -> [Int]
cells n = [cell n x y | x <- [0 .. n - 1], y <- [0 .. n - 1]]

face'pre :: Int -> Bool
face'pre d = 1 <= d && d <= 6

face :: Int -> Int
face d = 7 - d

outcomes :: [Int]
outcomes = [face a + face b | a <- [1 .. 6], b <- [a .. 6]]

tooFar :: [Int]
tooFar = [face b | a <- [1 .. 6], b <- [a .. a + 1]]
