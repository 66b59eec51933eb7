-- Sets as strictly ascending lists.
-- proved if: all
ascending :: Ord a => [a] -> Bool
ascending (x : y : zs) = x < y && ascending (y : zs)
ascending [_]          = True
ascending []           = True

delete'pre :: Ord a => a -> [a] -> Bool
delete'pre _ s = ascending s

delete'post :: Ord a => a -> [a] -> [a] -> Bool
delete'post x _ s = ascending s && x `notElem` s

delete :: Ord a => a -> [a] -> [a]
delete _ [] = []
delete x (y : ys) = case compare x y of
  LT -> y : ys
  EQ -> ys
  GT -> y : delete x ys

intersect'pre :: Ord a => [a] -> [a] -> Bool
intersect'pre s t = ascending s && ascending t

intersect'post :: Ord a => [a] -> [a] -> [a] -> Bool
intersect'post s t u = length u <= length s && length u <= length t

intersect :: Ord a => [a] -> [a] -> [a]
intersect [] _ = []
intersect (_ : _) [] = []
intersect (x : xs) (y : ys) | x < y     = intersect xs (y : ys)
                            | y < x     = intersect (x : xs) ys
                            | otherwise = x : intersect xs ys
