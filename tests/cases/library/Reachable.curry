-- The nodes that a graph reaches within so many steps.
-- proved if: all
type Graph n = [(n, n)]

unique :: Eq n => [n] -> Bool
unique []       = True
unique (x : xs) = x `notElem` xs && unique xs

visit'pre :: Eq n => n -> [n] -> Bool
visit'pre _ seen = unique seen

visit'post :: Eq n => n -> [n] -> [n] -> Bool
visit'post node seen now = unique now && node `elem` now && all (`elem` now) seen

visit :: Eq n => n -> [n] -> [n]
visit node seen = if node `elem` seen then seen else node : seen

reach'pre :: Eq n => Int -> Graph n -> [n] -> Bool
reach'pre steps _ seen = steps >= 0 && unique seen

reach'post :: Eq n => Int -> Graph n -> [n] -> [n] -> Bool
reach'post _ _ _ found = unique found

reach :: Eq n => Int -> Graph n -> [n] -> [n]
reach steps graph seen
  | steps == 0 = seen
  | otherwise  = reach (steps - 1) graph (foldr visit seen [to | (from, to) <- graph, from `elem` seen])
