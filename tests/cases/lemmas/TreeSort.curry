-- When two lists put together are sorted, and what is counted through a view of a tree.
-- proved if: all
sorted :: Ord a => [a] -> Bool
sorted []           = True
sorted [_]          = True
sorted (x : y : ys) = x <= y && sorted (y : ys)

data Tree a = Leaf | Node (Tree a) a (Tree a)

add :: Ord a => a -> Tree a -> Tree a
add x Leaf = Node Leaf x Leaf
add x (Node l y r) | x <= y    = Node (add x l) y r
                   | otherwise = Node l y (add x r)

toList :: Tree a -> [a]
toList Leaf         = []
toList (Node l x r) = toList l ++ [x] ++ toList r

treeSort'post :: Ord a => [a] -> [a] -> Bool
treeSort'post xs ys = sorted ys && length xs == length ys && all (`elem` ys) xs

treeSort :: Ord a => [a] -> [a]
treeSort xs = toList (foldr add Leaf xs)
