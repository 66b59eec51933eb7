-- A root that is larger by one stays on top.
-- violated: post union
-- run: smallest [3, 2] => violation post union
data Heap = Empty | Fork Int Heap Heap

atLeast :: Int -> Heap -> Bool
atLeast _ Empty        = True
atLeast m (Fork x _ _) = m <= x

isHeap :: Heap -> Bool
isHeap Empty        = True
isHeap (Fork x l r) = atLeast x l && atLeast x r && isHeap l && isHeap r

union'pre :: Heap -> Heap -> Bool
union'pre a b = isHeap a && isHeap b

union'post :: Heap -> Heap -> Heap -> Bool
union'post _ _ h = isHeap h

union :: Heap -> Heap -> Heap
union a b = case (a, b) of
  (Empty, _) -> b
  (_, Empty) -> a
  (Fork x l r, Fork y s t) | x <= y + 1 -> Fork x (union r b) l
                           | otherwise -> Fork y (union t a) s

smallest :: [Int] -> Maybe Int
smallest xs = case foldl (\h x -> union h (Fork x Empty Empty)) Empty xs of
  Empty      -> Nothing
  Fork x _ _ -> Just x
