-- Nothing is learnt from a unification: without an occurs check, its sides may have no finite value.
-- gap: proved: post prefix
-- not violated: all
-- run: prefix [1] => [] | [1]
prefix'post :: [Int] -> [Int] -> Bool
prefix'post xs r = length r <= length xs

prefix :: [Int] -> [Int]
prefix (ys ++ _) = ys
