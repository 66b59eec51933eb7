-- A function argument that can violate a contract of its own is not well behaved, even if only the
-- postcondition calls it.
-- proved if: post ignore
-- run: withPre => violation pre pos
-- run: withPost => violation post liar
-- run: partial => no value
pos'pre :: Int -> Bool
pos'pre n = n > 0

pos :: Int -> Int
pos n = n

liar'post :: Int -> Int -> Bool
liar'post _ r = r > 0

liar :: Int -> Int
liar n = n

ignore'post :: (Int -> Int) -> Int -> Int -> Bool
ignore'post f x _ = f x == f x

ignore :: (Int -> Int) -> Int -> Int
ignore _ x = x

withPre, withPost, partial :: Int
withPre  = ignore pos 0
withPost = ignore liar 0
partial  = ignore (\x -> if x > 0 then x else failed) 0
