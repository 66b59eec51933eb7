-- Multisets as lists of elements with their positive counts.
-- proved: all
type Bag a = [(a, Int)]

valid :: Bag a -> Bool
valid = all (\(_, n) -> n > 0)

size :: Bag a -> Int
size b = foldr (+) 0 (map snd b)

add'pre :: Eq a => a -> Bag a -> Bool
add'pre _ b = valid b

add'post :: Eq a => a -> Bag a -> Bag a -> Bool
add'post _ b c = valid c && size c == size b + 1

add :: Eq a => a -> Bag a -> Bag a
add x [] = [(x, 1)]
add x ((y, n) : b) | x == y    = (y, n + 1) : b
                   | otherwise = (y, n) : add x b

fromList'post :: Eq a => [a] -> Bag a -> Bool
fromList'post xs b = valid b && size b == length xs

fromList :: Eq a => [a] -> Bag a
fromList = foldr add []
