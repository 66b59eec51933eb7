-- rejected: did you mean `reverseAll'post`?
reverseAl'post :: [[a]] -> [[a]] -> Bool
reverseAl'post xs ys = length xs == length ys

reverseAll :: [[a]] -> [[a]]
reverseAll = map reverse
