-- Bounded consumers of endless producers.
-- proved: all
-- run: take 3 factorials => [1,2,6]
-- run: numbered "ab" => [(0,'a'),(1,'b')]
fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

factorials :: [Int]
factorials = map fac [1 ..]

numbered'post :: [a] -> [(Int, a)] -> Bool
numbered'post xs ps = length ps == length xs

numbered :: [a] -> [(Int, a)]
numbered xs = zip [0 ..] xs

blanks'pre :: Int -> Bool
blanks'pre n = n >= 0

blanks'post :: Int -> String -> Bool
blanks'post n s = length s == n

blanks :: Int -> String
blanks n = take n (repeat ' ')
