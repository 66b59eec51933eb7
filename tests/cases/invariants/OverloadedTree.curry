-- A module with no export list exports every operation. Two invariants both hold, and an operation
-- gains the constraint that one of them needs.
-- run: size (insert 1 (insert (2 :: Int) Leaf)) => 2
-- run: size (Node (Node Leaf 2 Leaf) (1 :: Int) Leaf) => violation pre size
-- run: size (foldr insert Leaf "abcd") => violation post insert
-- run: insert 'a' Leaf == Leaf => False
data Tree a = Leaf | Node (Tree a) a (Tree a)

instance Ord a => Eq (Tree a) where
  s == t = toList s == toList t

{-# INVARIANT ordered #-}
ordered :: Ord a => Tree a -> Bool
ordered t = let xs = toList t in and (zipWith (<) xs (drop 1 xs))

{-# invariant small #-}
small :: Tree a -> Bool
small t = size t < 4

size :: Tree a -> Int
size = length . toList

toList :: Tree a -> [a]
toList Leaf         = []
toList (Node l x r) = toList l ++ x : toList r

insert :: Ord a => a -> Tree a -> Tree a
insert x Leaf = Node Leaf x Leaf
insert x t@(Node l y r)
  | x < y     = Node (insert x l) y r
  | x > y     = Node l y (insert x r)
  | otherwise = t
