size'pre :: Bool -> Bool
size'pre b = b

size :: [Int] -> Int
size xs = length xs
