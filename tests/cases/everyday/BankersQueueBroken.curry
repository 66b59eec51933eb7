-- Taking an element does not restore the balance.
-- violated: post dequeue
-- run: fst (dequeue (enqueue 'b' (enqueue 'a' emptyQueue))) => violation post dequeue
data Queue a = Queue { front :: [a], frontSize :: Int, rear :: [a], rearSize :: Int }

counted, invariant :: Queue a -> Bool
counted q = frontSize q == length (front q) && rearSize q == length (rear q)
invariant q = counted q && rearSize q <= frontSize q

size :: Queue a -> Int
size q = frontSize q + rearSize q

emptyQueue :: Queue a
emptyQueue = Queue [] 0 [] 0

restore'pre :: Queue a -> Bool
restore'pre q = counted q

restore'post :: Queue a -> Queue a -> Bool
restore'post q r = invariant r && size r == size q

restore :: Queue a -> Queue a
restore q@(Queue f m r n) | n <= m    = q
                          | otherwise = Queue (f ++ reverse r) (m + n) [] 0

enqueue'pre :: a -> Queue a -> Bool
enqueue'pre _ q = invariant q

enqueue'post :: a -> Queue a -> Queue a -> Bool
enqueue'post _ q r = invariant r && size r == size q + 1

enqueue :: a -> Queue a -> Queue a
enqueue x q = restore q { rear = x : rear q, rearSize = rearSize q + 1 }

dequeue'pre :: Queue a -> Bool
dequeue'pre q = invariant q && size q > 0

dequeue'post :: Queue a -> (a, Queue a) -> Bool
dequeue'post q (_, r) = invariant r && size r == size q - 1

dequeue :: Queue a -> (a, Queue a)
dequeue (Queue (x : f) m r n) = (x, Queue f (m - 1) r n)
