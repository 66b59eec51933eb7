-- Trees with any number of children, and recursion through `map`.
-- proved: all
-- run: preorder (Rose 1 [Rose 2 [Rose 3 []], Rose 4 []]) => [1,2,3,4]
-- run: depth (Rose 1 [Rose 2 [Rose 3 []], Rose 4 []]) => 3
data Rose = Rose Int [Rose]

size :: Rose -> Int
size (Rose _ children) = 1 + foldr (+) 0 (map size children)

depth'post :: Rose -> Int -> Bool
depth'post t d = 1 <= d && d <= size t

depth :: Rose -> Int
depth (Rose _ children) = 1 + foldr max 0 (map depth children)

preorder'post :: Rose -> [Int] -> Bool
preorder'post t xs = length xs == size t

preorder :: Rose -> [Int]
preorder (Rose x children) = x : concatMap preorder children
