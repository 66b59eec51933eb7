-- A call back to the operation leaves out only the checks that would never end.
-- kept: pre shrink in shrink'post
-- run: shrink 5 => 4
-- run: shrink 1 => violation pre shrink
-- run: outer 2 => violation pre positive
-- run: observer 1 => violation post wrong
-- run: unrelated 1 => violation post wrong
shrink'pre :: Int -> Bool
shrink'pre n = n > 0

shrink'post :: Int -> Int -> Bool
shrink'post _ r = shrink r < r

shrink :: Int -> Int
shrink n = n - 1

positive'pre :: Int -> Bool
positive'pre n = n > 0

positive :: Int -> Int
positive n = n

outer'post :: Int -> Int -> Bool
outer'post n r = outer (n - 2) < r

outer :: Int -> Int
outer n = positive n

isFixed :: Int -> Bool
isFixed n = wrong n == n

wrong'post :: Int -> Int -> Bool
wrong'post _ r = isFixed r

wrong :: Int -> Int
wrong n = n + 1

observer'pre :: Int -> Bool
observer'pre n = isFixed n || True

observer, unrelated :: Int -> Int
observer n = n
unrelated n = if isFixed n then 0 else 1
