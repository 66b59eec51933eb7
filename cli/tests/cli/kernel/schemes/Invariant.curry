-- An invariant that every call of a local loop establishes.
root'pre :: Int -> Bool
root'pre n = n >= 0

root :: Int -> Int
root n = n

roots :: Int -> [Int]
roots n = go 0
 where go i = if i > n then [] else root i : go (i + 1)

twin :: Int -> [Int]
twin n = go 0
 where go i = if i < n then [] else root i : go (i - 1)
