-- The subtrees are visited from right to left.
-- violated: post flatten
-- run: flatten (Node (Node Leaf 1 Leaf) 2 Leaf) => violation post flatten
data Tree = Leaf | Node Tree Int Tree

flatten'spec :: Tree -> [Int]
flatten'spec Leaf         = []
flatten'spec (Node l x r) = flatten'spec l ++ [x] ++ flatten'spec r

flatten :: Tree -> [Int]
flatten tree = go tree []
 where go Leaf         acc = acc
       go (Node l x r) acc = go r (x : go l acc)

count'spec :: (Int -> Bool) -> [Int] -> Int
count'spec p xs = length (filter p xs)

count :: (Int -> Bool) -> [Int] -> Int
count p = foldl (\n x -> if p x then n + 1 else n) 0
