-- Pairing heaps.
-- proved: all
data Heap a = Empty | Heap a [Heap a]

size :: Heap a -> Int
size Empty       = 0
size (Heap _ hs) = 1 + sizes hs

sizes :: [Heap a] -> Int
sizes []       = 0
sizes (h : hs) = size h + sizes hs

meld'post :: Ord a => Heap a -> Heap a -> Heap a -> Bool
meld'post g h m = size m == size g + size h

meld :: Ord a => Heap a -> Heap a -> Heap a
meld Empty h = h
meld g@(Heap _ _) Empty = g
meld g@(Heap x gs) h@(Heap y hs) | x <= y    = Heap x (h : gs)
                                 | otherwise = Heap y (g : hs)

deleteMin'pre :: Ord a => Heap a -> Bool
deleteMin'pre h = size h > 0

deleteMin'post :: Ord a => Heap a -> Heap a -> Bool
deleteMin'post h g = size g == size h - 1

deleteMin :: Ord a => Heap a -> Heap a
deleteMin (Heap _ hs) = pairs hs
 where pairs []           = Empty
       pairs [g]          = g
       pairs (f : g : gs) = meld (meld f g) (pairs gs)
