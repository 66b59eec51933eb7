-- After swapping the children, the rank is taken from the wrong one.
-- violated: post meld
-- run: drain (push 2 (push 1 Empty)) => violation post meld
data Heap = Empty | Heap Int Int Heap Heap

rank, size :: Heap -> Int
rank Empty          = 0
rank (Heap k _ _ _) = k
size Empty          = 0
size (Heap _ _ l r) = 1 + size l + size r

leftist :: Heap -> Bool
leftist Empty          = True
leftist (Heap k _ l r) = k == rank r + 1 && rank l >= rank r && leftist l && leftist r

meld'pre :: Heap -> Heap -> Bool
meld'pre a b = leftist a && leftist b

meld'post :: Heap -> Heap -> Heap -> Bool
meld'post a b h = leftist h && size h == size a + size b

meld :: Heap -> Heap -> Heap
meld Empty h = h
meld h@(Heap _ _ _ _) Empty = h
meld a@(Heap _ x l1 r1) b@(Heap _ y l2 r2)
  | x <= y    = join x l1 (meld r1 b)
  | otherwise = join y l2 (meld a r2)
 where join v l r | rank l >= rank r = Heap (rank r + 1) v l r
                  | otherwise        = Heap (rank r + 1) v r l

push'pre :: Int -> Heap -> Bool
push'pre _ h = leftist h

push :: Int -> Heap -> Heap
push x = meld (Heap 1 x Empty Empty)

drain'pre :: Heap -> Bool
drain'pre = leftist

drain'post :: Heap -> [Int] -> Bool
drain'post h xs = length xs == size h

drain :: Heap -> [Int]
drain Empty          = []
drain (Heap _ x l r) = x : drain (meld l r)
