-- The wrong subtree is tested for being empty.
-- violated: pre popMin in delete
-- run: size (delete 2 (Bin (Bin Tip 1 Tip) 2 Tip)) => violation pre popMin
data Tree = Tip | Bin Tree Int Tree
  deriving Eq

size :: Tree -> Int
size Tip         = 0
size (Bin l _ r) = size l + 1 + size r

member :: Int -> Tree -> Bool
member _ Tip         = False
member x (Bin l y r) = x == y || member x (if x < y then l else r)

popMin'pre :: Tree -> Bool
popMin'pre t = t /= Tip

popMin'post :: Tree -> (Int, Tree) -> Bool
popMin'post t (_, rest) = size rest == size t - 1

popMin :: Tree -> (Int, Tree)
popMin (Bin l x r) = case l of
  Tip -> (x, r)
  _   -> let (least, l') = popMin l in (least, Bin l' x r)

delete'post :: Int -> Tree -> Tree -> Bool
delete'post x t u = size u == size t - (if member x t then 1 else 0)

delete :: Int -> Tree -> Tree
delete _ Tip = Tip
delete x (Bin l y r)
  | x < y     = Bin (delete x l) y r
  | x > y     = Bin l y (delete x r)
  | l == Tip  = r
  | otherwise = let (next, r') = popMin r in Bin l next r'
