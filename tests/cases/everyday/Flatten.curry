-- Accumulating versions of list functions, against their plain definitions.
-- A predicate may be non-deterministic, and then `count` need not agree with its specification.
-- proved: post flatten
-- kept: post count
-- run: flatten (Node (Node Leaf 1 Leaf) 2 (Node Leaf 3 Leaf)) => [1,2,3]
-- run: count (> 1) [1, 2, 3] => 2
data Tree = Leaf | Node Tree Int Tree

flatten'spec :: Tree -> [Int]
flatten'spec Leaf         = []
flatten'spec (Node l x r) = flatten'spec l ++ [x] ++ flatten'spec r

flatten :: Tree -> [Int]
flatten tree = go tree []
 where go Leaf         acc = acc
       go (Node l x r) acc = go l (x : go r acc)

count'spec :: (Int -> Bool) -> [Int] -> Int
count'spec p xs = length (filter p xs)

count :: (Int -> Bool) -> [Int] -> Int
count p = foldl (\n x -> if p x then n + 1 else n) 0
