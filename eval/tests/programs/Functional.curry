module Functional where

data Tree a = Leaf | Node (Tree a) a (Tree a)
data Day = Mon | Tue | Wed | Thu Int | Fri
data Complex = Int :+ Int

fib :: Int -> Int
fib n | n < 2     = n
      | otherwise = fib (n - 1) + fib (n - 2)

recursion :: Int -- => 610
recursion = fib 15

deepRecursion :: Int -- => 12502500
deepRecursion = foldr (+) 0 [1 .. 5000]

lazyArgument :: Int -- => 1
lazyArgument = const 1 (error "needed")

infiniteList :: [Int] -- => [1,2,4,8]
infiniteList = take 4 (iterate (* 2) 1)

cyclicList :: [Int] -- => [0,1,1,2,3,5,8]
cyclicList = take 7 fibs
 where fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

mutualBindings :: [Int] -- => [1,2,1]
mutualBindings = let { xs = 1 : ys; ys = 2 : xs } in take 3 xs

blackHole :: Int -- => black hole
blackHole = let x = x + 1 in x

aliasCycle :: Int -- => black hole
aliasCycle = let { x = y; y = x } in x

endless :: Int -- => stopped: Steps
endless = length [1 :: Int ..]

partialRule :: Int -- => no value
partialRule = head []

ownError :: [Int] -- => error: no 2
ownError = [1, error ("no " ++ show (2 :: Int))]

overflow :: [Int] -- => [4611686018427387904,-4611686018427387905,21267647932558653957237540927630737409,4611686018427387904]
overflow = map ($ 4611686018427387903) [(+ 1), \n -> 0 - n - 2, \n -> n * n, \n -> (0 - n - 1) `div` (-1)]

backToSmall :: (Bool, Bool, Bool) -- => (True,True,False)
backToSmall = (big - big + 3 == 3, big > 3, negate big >= 3)
 where big = 2 ^ (100 :: Int) :: Int

divisions :: [[Int]] -- => [[-4,1,-3,-1],[-4,-1,-3,1],[3,-1,3,-1]]
divisions = [ [div a b, mod a b, quot a b, rem a b] | (a, b) <- [(-7, 2), (7, -2), (-7, -2)] ]

divisionByZero :: Int -- => error: division by zero
divisionByZero = 1 `mod` length []

-- Cheap arithmetic is done ahead of need, but never a division that may go wrong.
unneededDivision :: Int -- => 2
unneededDivision = length (quotients 0)

quotients :: Int -> [Int]
quotients n | n > 1     = []
            | otherwise = 1 `div` n : quotients (n + 1)

bigPattern :: [Bool] -- => [True,False]
bigPattern = map isIt [2 ^ (70 :: Int), 2 ^ (71 :: Int)]
 where isIt :: Int -> Bool
       isIt n = case n of { 1180591620717411303424 -> True; _ -> False }

floats :: ([Float], [Int]) -- => ([0.30000000000000004,1.0e-2,-1.5,2.0],[3,-2])
floats = ([0.1 + 0.2, 1 / 100, negate 1.5, sqrt 4], [round (2.6 :: Float), truncate (-2.6 :: Float)])

characters :: (String, Int, Bool) -- => ("a\n\228",97,True)
characters = (['a', '\n', chr 228], ord 'a', 'a' < 'b')

reading :: (Int, Float, Char, String) -- => (-12,150.0,'\SOH',"a\"\1234\&5")
reading = (read "-12", read "1.5e2", read "'\\SOH'", read "\"a\\\"\\1234\\&5\"")

manyConstructors :: [Int] -- => [1,0,7,5]
manyConstructors = map number [Mon, Wed, Thu 7, Fri]

number :: Day -> Int
number day = case day of { Mon -> 1; Thu n -> n; Fri -> 5; _ -> 0 }

structure :: (Tree Int, Maybe Complex) -- => (Node Leaf (-1) Leaf,Just (1 :+ (-2)))
structure = (Node Leaf (-1) Leaf, Just (1 :+ (-2)))

six :: Int -> Int -> Int -> Int -> Int -> Int -> [Int]
six a b c d e f | a > 0     = six (a - 1) c d e f b
                | otherwise = [b, c, d, e, f]

manyArguments :: [[Int]] -- => [[3,4,5,1,2],[2,3,4,5,1]]
manyArguments = [ f 1 2 3 4 5 | f <- map six [2, 1] ]

overApplication :: [Int] -- => [3,2]
overApplication = [ f 1 2 | f <- reverse [head (repeat (*)), \x -> if x > 0 then (+ x) else id] ]

constructorAsFunction :: [Tree Int] -- => [Node Leaf 1 Leaf]
constructorAsFunction = [ f 1 Leaf | f <- map Node [Leaf] ]

function :: [Maybe Int -> Maybe (Maybe Int)] -- => [Just]
function = [Just]

missing :: Int
missing external

unknownExternal :: Int -- => error: the embedded evaluator does not have the external operation `Functional.missing`
unknownExternal = missing

unusedExternal :: Int -- => 1
unusedExternal = length [missing]
