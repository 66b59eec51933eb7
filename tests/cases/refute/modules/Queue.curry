-- A client gets a queue only from these operations, so only such queues count as inputs.
-- not violated: post isEmpty
-- violated: post size
module Queue (Queue, Priority (..), blank, enqueue, front, isEmpty, size) where

-- The front is empty only if the back is.
data Queue a = Queue [a] [a]

data Priority = Low | High Int

blank :: Queue a
blank = Queue [] []

enqueue :: a -> Queue a -> Queue a
enqueue x (Queue fs bs) = if null fs then Queue [x] [] else Queue fs (x : bs)

elements :: Queue a -> [a]
elements (Queue fs bs) = fs ++ reverse bs

isEmpty'post :: Queue a -> Bool -> Bool
isEmpty'post q r = r == null (elements q)

isEmpty :: Queue a -> Bool
isEmpty (Queue fs _) = null fs

size'post :: Queue a -> Int -> Bool
size'post q r = r == length (elements q)

size :: Queue a -> Int
size (Queue fs _) = length fs

front'pre :: Queue a -> Bool
front'pre q = not (isEmpty q)

front :: Queue a -> a
front (Queue (x : _) _) = x
