-- One of the four rotations uses a subtree twice and loses another.
-- violated: post balance
-- run: size (balance B E 1 (T R (T R E 2 (T B E 3 E)) 4 E)) => violation post balance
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
  (B, a, T R (T R b y c) z d) -> T R (T B a v b) y (T B b z d)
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
