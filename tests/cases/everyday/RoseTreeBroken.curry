-- A leaf gets depth two.
-- violated: post depth
-- run: depth (Rose 1 []) => violation post depth
data Rose = Rose Int [Rose]

size :: Rose -> Int
size (Rose _ children) = 1 + foldr (+) 0 (map size children)

depth'post :: Rose -> Int -> Bool
depth'post t d = 1 <= d && d <= size t

depth :: Rose -> Int
depth (Rose _ children) = 1 + foldr max 1 (map depth children)

preorder'post :: Rose -> [Int] -> Bool
preorder'post t xs = length xs == size t

preorder :: Rose -> [Int]
preorder (Rose x children) = x : concatMap preorder children
