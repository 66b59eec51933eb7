-- Insertion into a red-black tree adds at most one node and leaves a black root.
-- proved: all
-- run: size (foldr insert E [1, 2, 3, 4, 2]) => 4
data Colour = R | B
  deriving Eq

data Tree = E | T Colour Tree Int Tree

size :: Tree -> Int
size E           = 0
size (T _ l _ r) = size l + 1 + size r

colour :: Tree -> Colour
colour E           = B
colour (T c _ _ _) = c

balance'post :: Colour -> Tree -> Int -> Tree -> Tree -> Bool
balance'post _ l _ r t = size t == size l + 1 + size r

balance :: Colour -> Tree -> Int -> Tree -> Tree
balance col l v r = case (col, l, r) of
  (B, T R (T R a x b) y c, d) -> T R (T B a x b) y (T B c v d)
  (B, T R a x (T R b y c), d) -> T R (T B a x b) y (T B c v d)
  (B, a, T R (T R b y c) z d) -> T R (T B a v b) y (T B c z d)
  (B, a, T R b y (T R c z d)) -> T R (T B a v b) y (T B c z d)
  _                           -> T col l v r

blacken'pre :: Tree -> Bool
blacken'pre t = size t > 0

blacken :: Tree -> Tree
blacken (T _ l x r) = T B l x r

insert'post :: Int -> Tree -> Tree -> Bool
insert'post _ t u = colour u == B && size t <= size u && size u <= size t + 1

insert :: Int -> Tree -> Tree
insert x tree = blacken (go tree)
 where go E = T R E x E
       go t@(T c l y r) | x < y     = balance c (go l) y r
                        | x > y     = balance c l y (go r)
                        | otherwise = t
