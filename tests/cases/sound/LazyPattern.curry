-- A pattern binding promises nothing until one of its variables is needed.
-- kept: pre nonEmpty in viaLet
-- kept: pre nat in viaLiteral
-- run: viaLet [] => violation pre nonEmpty
-- run: viaLiteral (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

nonEmpty'pre :: [Int] -> Int -> Bool
nonEmpty'pre xs _ = not (null xs)

nonEmpty :: [Int] -> Int -> Int
nonEmpty _ x = x

viaLet :: [Int] -> Int
viaLet xs = let (y : _) = xs in nonEmpty xs y

viaLiteral :: Int -> Int
viaLiteral n = fst (nat n, y)
 where (True, y) = (n >= 0, n)
