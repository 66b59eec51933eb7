-- Theorems by induction on a measure, each a lemma for the next.
rev :: [Int] -> [Int]
rev []       = []
rev (x : xs) = rev xs ++ [x]

twice'post :: [Int] -> [Int] -> Bool
twice'post xs ys = xs == ys

twice :: [Int] -> [Int]
twice xs = rev (rev xs)

twin'post :: [Int] -> [Int] -> Bool
twin'post xs ys = xs == ys

twin :: [Int] -> [Int]
twin xs = rev (rev (rev xs))
