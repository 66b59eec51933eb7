-- A `seq` that one place of a call needs must not run at a place where the check evaluates nothing.
-- run: top 1 => (7,7)
pos'post :: Int -> Int -> Bool
pos'post _ r = r > 0

pos :: Int -> Int
pos n = div 100 n

g'pre :: (Int -> Bool) -> Int -> Bool
g'pre p x = p x

g :: (Int -> Bool) -> Int -> Int
g _ _ = 7

top :: Int -> (Int, Int)
top n = (k (> 0) (pos n), k (const True) failed)
 where k p y = g p y
