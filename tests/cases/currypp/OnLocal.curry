-- rejected: the precondition `go'pre` is not at the top level
total :: [Int] -> Int
total = go 0
 where go'pre n _ = n >= 0
       go n []       = n
       go n (x : xs) = go (n + x) xs
