-- A local contract is refused even if its function has no parameter before `=`.
-- rejected: not at the top level
t :: [Int] -> Int
t xs = go xs
 where go = foldr (+) 0
       go'pre ys = all (> 0) ys
