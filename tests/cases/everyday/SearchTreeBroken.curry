-- An equal key goes to the right.
-- violated: post insert
-- run: toList (fromList [2, 2]) => violation post insert
data Tree = Tip | Bin Tree Int Tree

everywhere :: (Int -> Bool) -> Tree -> Bool
everywhere _ Tip         = True
everywhere p (Bin l x r) = p x && everywhere p l && everywhere p r

ordered :: Tree -> Bool
ordered Tip         = True
ordered (Bin l x r) =
  everywhere (< x) l && everywhere (> x) r && ordered l && ordered r

insert'pre :: Int -> Tree -> Bool
insert'pre _ t = ordered t

insert'post :: Int -> Tree -> Tree -> Bool
insert'post _ _ t = ordered t

insert :: Int -> Tree -> Tree
insert x Tip = Bin Tip x Tip
insert x t@(Bin l y r) | x < y     = Bin (insert x l) y r
                       | x >= y    = Bin l y (insert x r)
                       | otherwise = t

fromList'post :: [Int] -> Tree -> Bool
fromList'post _ t = ordered t

fromList :: [Int] -> Tree
fromList = foldr insert Tip

toList :: Tree -> [Int]
toList Tip         = []
toList (Bin l x r) = toList l ++ x : toList r
