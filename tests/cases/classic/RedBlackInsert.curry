-- gap: proved if: all

data Colour = Red | Black
  deriving Eq

data Tree = Empty | Tree Colour Tree Int Tree

colour :: Tree -> Colour
colour Empty          = Black
colour (Tree c _ _ _) = c

blackHeight :: Tree -> Int
blackHeight Empty          = 1
blackHeight (Tree c l _ _) = blackHeight l + (if c == Black then 1 else 0)

noRedRed :: Tree -> Bool
noRedRed Empty = True
noRedRed (Tree c l _ r) =
  (c == Black || (colour l == Black && colour r == Black)) && noRedRed l && noRedRed r

evenlyBlack :: Tree -> Bool
evenlyBlack Empty          = True
evenlyBlack (Tree _ l _ r) = blackHeight l == blackHeight r && evenlyBlack l && evenlyBlack r

balance :: Colour -> Tree -> Int -> Tree -> Tree
balance col l v r = case (col, l, r) of
  (Black, Tree Red (Tree Red a x b) y c, d) -> rebuilt a x b y c v d
  (Black, Tree Red a x (Tree Red b y c), d) -> rebuilt a x b y c v d
  (Black, a, Tree Red (Tree Red b y c) z d) -> rebuilt a v b y c z d
  (Black, a, Tree Red b y (Tree Red c z d)) -> rebuilt a v b y c z d
  _                                         -> Tree col l v r
 where rebuilt a x b y c z d = Tree Red (Tree Black a x b) y (Tree Black c z d)

insert'pre :: Int -> Tree -> Bool
insert'pre _ t = noRedRed t && evenlyBlack t

insert'post :: Int -> Tree -> Tree -> Bool
insert'post _ _ t = noRedRed t && evenlyBlack t && colour t == Black

insert :: Int -> Tree -> Tree
insert x tree = blacken (go tree)
 where
  go Empty = Tree Red Empty x Empty
  go t@(Tree c l y r) | x < y     = balance c (go l) y r
                      | x > y     = balance c l y (go r)
                      | otherwise = t
  blacken Empty          = Empty
  blacken (Tree _ l y r) = Tree Black l y r
