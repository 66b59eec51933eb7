-- A contract may lead back to its operation through recursion, a helper, another contract, an operator,
-- a default rule or a specification. Its check still ends, and still finds a violation.
-- run: rev [1, 2, 3] => [3,2,1]
-- run: count 2 => 2
-- run: (encode 3, decode 4) => (4,3)
-- run: [1] +++ [2] => [1,2]
-- run: (isZero 0, isZero 1) => (True,False)
-- run: fac 4 => 24
-- run: (halve 4, double 2) => (2,4)
-- run: first (1, 2) => 1
-- run: bump 1 => violation post bump
-- run: halve 0 => violation pre halve
infixr 5 +++

rev'post :: [Int] -> [Int] -> Bool
rev'post xs ys = rev ys == xs

rev :: [Int] -> [Int]
rev []       = []
rev (x : xs) = rev xs ++ [x]

count'post :: Int -> Int -> Bool
count'post n r = grows n r

grows n r = next > r
 where next = count (n + 1)

count :: Int -> Int
count n = case n of
  0 -> 0
  _ -> let m = n - 1
           k = count m
       in k + 1

encode'post, decode'post :: Int -> Int -> Bool
encode'post n r = decode r == n
decode'post n r = encode r == n

encode, decode :: Int -> Int
encode = (+ 1)
decode n = n - 1

op_x2B2B2B'post :: [Int] -> [Int] -> [Int] -> Bool
op_x2B2B2B'post xs ys zs = 0 : zs +++ [] == (+++) (0 : xs) ys && (+++ []) zs == zs

(+++) :: [Int] -> [Int] -> [Int]
[]       +++ ys = ys
(x : xs) +++ ys = x : xs +++ ys

isZero'post :: Int -> Bool -> Bool
isZero'post n r = isZero (negate n) == r

isZero :: Int -> Bool
isZero 0 = True
isZero'default _ = False

fac'spec, fac :: Int -> Int
fac'spec n = fac (n + 1) `div` (n + 1)
fac n = if n == 0 then 1 else n * fac (n - 1)

halve'pre :: Int -> Bool
halve'pre n = halve n > 0

halve :: Int -> Int
halve n = n `div` 2

double'pre :: Int -> Bool
double'pre n = n >= 0

double'pre'post :: Int -> Bool -> Bool
double'pre'post n ok = ok == (double n >= 0)

double :: Int -> Int
double n = n + n

first'post :: (Int, Int) -> Int -> Bool
first'post _ r = first (r, failed) == r

first :: (Int, Int) -> Int
first ~(x, _) = x

bump'post :: Int -> Int -> Bool
bump'post _ r = bump r == r

bump :: Int -> Int
bump n = n + 1
