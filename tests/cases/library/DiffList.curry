-- The leaves of a tree, through difference lists.
-- gap: proved if: all
data Tree a = Leaf a | Branch (Tree a) (Tree a)

leaves'spec :: Eq a => Tree a -> [a]
leaves'spec (Leaf x)     = [x]
leaves'spec (Branch l r) = leaves'spec l ++ leaves'spec r

leaves :: Eq a => Tree a -> [a]
leaves t = go t []
 where go (Leaf x)     = (x :)
       go (Branch l r) = go l . go r
