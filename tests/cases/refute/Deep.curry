-- Inputs that small terms miss: a balanced tree, numbers deep in data, and a long loop.
-- violated: post insert
-- violated: post audit
-- violated: post triple
-- violated: post either
-- violated: post triangle
-- violated: pre plain in shifted
import Prelude hiding (either)

data Tree = Leaf | Node Int Tree Int Tree

height :: Tree -> Int
height Leaf           = 0
height (Node h _ _ _) = h

toList :: Tree -> [Int]
toList Leaf           = []
toList (Node _ l x r) = toList l ++ x : toList r

balanced :: Tree -> Bool
balanced Leaf           = True
balanced (Node h l _ r) =
  h == 1 + max (height l) (height r) && abs (height l - height r) <= 1 && balanced l && balanced r

valid :: Tree -> Bool
valid t = balanced t && and (zipWith (<) (toList t) (drop 1 (toList t)))

insert'pre :: Int -> Tree -> Bool
insert'pre _ t = valid t

insert'post :: Int -> Tree -> Tree -> Bool
insert'post _ _ r = valid r

-- The double rotation to the left swaps two subtrees, which are empty in every small tree.
insert :: Int -> Tree -> Tree
insert x = go
 where
  go Leaf = node Leaf x Leaf
  go t@(Node _ l y r) | x < y     = balance (go l) y r
                      | x > y     = balance l y (go r)
                      | otherwise = t
  node l y r = Node (1 + max (height l) (height r)) l y r
  balance l y r | height l > height r + 1 = toRight l y r
                | height r > height l + 1 = toLeft l y r
                | otherwise               = node l y r
  toRight (Node _ a v b) y r = case b of
    Node _ c w d | height b > height a -> node (node a v c) w (node d y r)
    _                                  -> node a v (node b y r)
  toLeft l y (Node _ a v b) = case a of
    Node _ c w d | height a > height b -> node (node l y d) w (node c v b)
    _                                  -> node (node l y a) v b

data Account = Account { limit :: Int, entries :: [(Int, Maybe Int)] }

audit'post :: Account -> Bool -> Bool
audit'post _ r = r

audit :: Account -> Bool
audit account = case entries account of
  (k, Just v) : _ -> 3 * k + v /= 100003 || k - v /= 77777 || limit account <= 5 * k
  _               -> True

triple'post :: [Int] -> Bool -> Bool
triple'post _ r = r

triple :: [Int] -> Bool
triple xs = length xs /= 3 || foldr (+) 0 xs /= 987654 || any (< 1000) xs || head xs /= 2 * xs !! 2

either'post :: (Num a, Ord a) => a -> a -> Bool
either'post _ r = r >= 0

either :: (Num a, Ord a) => a -> a
either n = 0 ? (if 5 * n + 1 == 61728396 then -1 else 1)

triangle'pre :: Int -> Bool
triangle'pre n = n >= 0

triangle'post :: Int -> Int -> Bool
triangle'post _ r = r < 10 ^ (8 :: Int)

triangle :: Int -> Int
triangle n = foldr (+) 0 [1 .. n]

plain'pre :: Int -> Bool
plain'pre n = 3 * n /= 3703701

plain :: Int -> Int
plain n = n

shifted :: [Int] -> [Int]
shifted xs = map (\x -> plain (x + 5)) xs
