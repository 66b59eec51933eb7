-- Insertion into an AVL tree keeps it balanced.
-- proved: post rebalance
-- proved: post insert
-- proved: pre insert
-- proved: pre rebalance
-- run: height (insert 4 (insert 3 (insert 2 (insert 1 Nil)))) => 3
data Avl = Nil | Node Int Avl Int Avl

height :: Avl -> Int
height Nil            = 0
height (Node h _ _ _) = h

balanced :: Avl -> Bool
balanced Nil            = True
balanced (Node h l _ r) = h == 1 + max (height l) (height r)
  && abs (height l - height r) <= 1 && balanced l && balanced r

node :: Avl -> Int -> Avl -> Avl
node l x r = Node (1 + max (height l) (height r)) l x r

rebalance'pre :: Avl -> Int -> Avl -> Bool
rebalance'pre l _ r = balanced l && balanced r && abs (height l - height r) <= 2

rebalance'post :: Avl -> Int -> Avl -> Avl -> Bool
rebalance'post l _ r t = balanced t
  && (height t == tallest + 1 || height t == tallest && abs (height l - height r) == 2)
 where tallest = max (height l) (height r)

rebalance :: Avl -> Int -> Avl -> Avl
rebalance l x r | height l > height r + 1 = fromLeft l
                | height r > height l + 1 = fromRight r
                | otherwise               = node l x r
 where
  fromLeft (Node _ a y b)
    | height a >= height b = node a y (node b x r)
    | otherwise = case b of Node _ c z d -> node (node a y c) z (node d x r)
  fromRight (Node _ a y b)
    | height b >= height a = node (node l x a) y b
    | otherwise = case a of Node _ c z d -> node (node l x c) z (node d y b)

insert'pre :: Int -> Avl -> Bool
insert'pre _ t = balanced t

insert'post :: Int -> Avl -> Avl -> Bool
insert'post _ t u = balanced u && height t <= height u && height u <= height t + 1

insert :: Int -> Avl -> Avl
insert x Nil = node Nil x Nil
insert x t@(Node _ l y r) | x < y     = rebalance (insert x l) y r
                          | x > y     = rebalance l y (insert x r)
                          | otherwise = t
