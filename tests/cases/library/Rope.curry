-- Sequences that store the length of each left part.
-- proved: all
data Rope a = Chunk [a] | Join Int (Rope a) (Rope a)

items :: Rope a -> [a]
items (Chunk xs)   = xs
items (Join _ l r) = items l ++ items r

measured :: Rope a -> Bool
measured (Chunk _)    = True
measured (Join n l r) = n == length (items l) && measured l && measured r

total'pre :: Rope a -> Bool
total'pre = measured

total'post :: Rope a -> Int -> Bool
total'post rope n = n == length (items rope)

total :: Rope a -> Int
total (Chunk xs)   = length xs
total (Join n _ r) = n + total r

append'pre :: Rope a -> Rope a -> Bool
append'pre l r = measured l && measured r

append'post :: Rope a -> Rope a -> Rope a -> Bool
append'post _ _ rope = measured rope

append :: Rope a -> Rope a -> Rope a
append l r = Join (total l) l r

index'pre :: Int -> Rope a -> Bool
index'pre i rope = measured rope && 0 <= i && i < length (items rope)

index :: Int -> Rope a -> a
index i (Chunk xs) = xs !! i
index i (Join n l r) = if i < n then index i l else index (i - n) r
