factorail'pre :: Int -> Bool
factorail'pre n = n >= 0

factorial :: Int -> Int
factorial n = product [1 .. n]
