-- Loops that agree with their plain specifications.
-- proved: all
-- run: (rev [1, 2], factorial 4, doubled 3) => ([2,1],24,6)
rev'spec :: [Int] -> [Int]
rev'spec []       = []
rev'spec (x : xs) = rev'spec xs ++ [x]

rev :: [Int] -> [Int]
rev xs = go xs []
 where go []       acc = acc
       go (y : ys) acc = go ys (y : acc)

factorial'pre :: Int -> Bool
factorial'pre n = n >= 0

factorial'spec :: Int -> Int
factorial'spec n = if n <= 0 then 1 else n * factorial'spec (n - 1)

factorial :: Int -> Int
factorial n = go n 1
 where go :: Int -> Int -> Int
       go i acc = if i <= 0 then acc else go (i - 1) (acc * i)

doubled'post :: Int -> Int -> Bool
doubled'post _ r = even r

doubled :: Int -> Int
doubled n = go n 0
 where go :: Int -> Int -> Int
       go i acc = if i <= 0 then acc else go (i - 1) (acc + 2)
