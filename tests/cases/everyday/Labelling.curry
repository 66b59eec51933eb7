-- Numbering the leaves of a tree by threading a counter through lazy bindings.
-- proved: all
-- run: label 0 (Fork (Leaf 'a') (Leaf 'b')) => (Fork (Leaf (0,'a')) (Leaf (1,'b')),2)
data Tree a = Leaf a | Fork (Tree a) (Tree a)
  deriving Show

leaves :: Tree a -> Int
leaves (Leaf _)   = 1
leaves (Fork l r) = leaves l + leaves r

label'post :: Int -> Tree a -> (Tree (Int, a), Int) -> Bool
label'post n t (u, next) = next == n + leaves t && leaves u == leaves t && next > n

label :: Int -> Tree a -> (Tree (Int, a), Int)
label n (Leaf x)   = (Leaf (n, x), n + 1)
label n (Fork l r) = (Fork l' r', n2)
 where (l', n1) = label n l
       (r', n2) = label n1 r
