-- Each needs a lemma about a library function or a local loop.
-- proved: all
-- run: (rotate 1 "abc", square 4, triangle 4, mul 3 5) => ("bca",16,10,15)
import Data.List

data Color = Red | Green | Blue deriving (Eq, Ord, Enum, Show)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving Eq

data Nat = Z | S Nat deriving Eq

size :: Tree a -> Int
size Leaf = 0
size (Node l _ r) = size l + 1 + size r

height :: Tree a -> Int
height Leaf = 0
height (Node l _ r) = 1 + max (height l) (height r)

mirror'post :: Tree Int -> Tree Int -> Bool
mirror'post t u = size u == size t && height u == height t

mirror :: Tree Int -> Tree Int
mirror Leaf = Leaf
mirror (Node l x r) = Node (mirror r) x (mirror l)

mirrorTwice'post :: Tree Int -> Tree Int -> Bool
mirrorTwice'post t u = t == u

mirrorTwice :: Tree Int -> Tree Int
mirrorTwice t = mirror (mirror t)

tallness'post :: Tree a -> Int -> Bool
tallness'post t h = h <= size t

tallness :: Tree a -> Int
tallness t = height t

rotate'post :: Int -> [a] -> [a] -> Bool
rotate'post _ xs r = length r == length xs

rotate :: Int -> [a] -> [a]
rotate n xs = drop n xs ++ take n xs

pairs'post :: [a] -> [b] -> [(a, b)] -> Bool
pairs'post xs ys r = length r == min (length xs) (length ys)

pairs :: [a] -> [b] -> [(a, b)]
pairs = zip

reverseTwice'post :: [Int] -> [Int] -> Bool
reverseTwice'post xs r = r == xs

reverseTwice :: [Int] -> [Int]
reverseTwice xs = reverse (reverse xs)

without'post :: Int -> [Int] -> [Int] -> Bool
without'post x _ r = notElem x r

without :: Int -> [Int] -> [Int]
without x = filter (/= x)

halves'post :: [(a, b)] -> ([a], [b]) -> Bool
halves'post ps (xs, ys) = length xs == length ps && length ys == length ps

halves :: [(a, b)] -> ([a], [b])
halves = unzip

toInt :: Nat -> Int
toInt Z = 0
toInt (S n) = 1 + toInt n

plus'post :: Nat -> Nat -> Nat -> Bool
plus'post a b c = toInt c == toInt a + toInt b

plus :: Nat -> Nat -> Nat
plus Z b = b
plus (S a) b = S (plus a b)

insertionSort'post :: [Int] -> [Int] -> Bool
insertionSort'post xs r = length r == length xs && sum r == sum xs

insertionSort :: [Int] -> [Int]
insertionSort = foldr (insertBy (<=)) []

greatest'pre :: [Int] -> Bool
greatest'pre = not . null

greatest'post :: [Int] -> Int -> Bool
greatest'post xs m = all (<= m) xs && m `elem` xs

greatest :: [Int] -> Int
greatest [x] = x
greatest (x : y : ys) = max x (greatest (y : ys))

padded'post :: [[Int]] -> [[Int]] -> Bool
padded'post xs r = r == xs

padded :: [[Int]] -> [[Int]]
padded xs = xs ++ []

next'post :: Color -> Color -> Bool
next'post c d = c /= d

next :: Color -> Color
next c = if c == Blue then Red else succ c

total'spec :: [Int] -> Int
total'spec [] = 0
total'spec (x : xs) = x + total'spec xs

total :: [Int] -> Int
total = foldl (+) 0

spaced'post :: a -> [a] -> [a] -> Bool
spaced'post _ xs r = length r <= 2 * length xs

spaced :: a -> [a] -> [a]
spaced = intersperse

range'post :: Int -> Int -> [Int] -> Bool
range'post a b r = length r == max 0 (b - a + 1)

range :: Int -> Int -> [Int]
range a b = [a .. b]

cut'post :: Int -> [a] -> ([a], [a]) -> Bool
cut'post _ xs (a, b) = length a + length b == length xs

cut :: Int -> [a] -> ([a], [a])
cut = splitAt

ordered'post :: [Int] -> [Int] -> Bool
ordered'post xs r = length r == length xs

ordered :: [Int] -> [Int]
ordered = sort

ack'pre :: Int -> Int -> Bool
ack'pre m n = m >= 0 && n >= 0

ack'post :: Int -> Int -> Int -> Bool
ack'post _ n r = r > n

ack :: Int -> Int -> Int
ack m n | m == 0 = n + 1 | n == 0 = ack (m - 1) 1 | otherwise = ack (m - 1) (ack m (n - 1))

square'pre :: Int -> Bool
square'pre n = n >= 0

square'spec :: Int -> Int
square'spec n = n * n

square :: Int -> Int
square n = go n 0 where
  go :: Int -> Int -> Int
  go i acc = if i == 0 then acc else go (i - 1) (acc + 2 * i - 1)

triangle'pre :: Int -> Bool
triangle'pre n = n >= 0

triangle'post :: Int -> Int -> Bool
triangle'post n r = 2 * r == n * (n + 1)

triangle :: Int -> Int
triangle n = sum [1 .. n]

mul'pre :: Int -> Int -> Bool
mul'pre a _ = a >= 0

mul'post :: Int -> Int -> Int -> Bool
mul'post a b r = r == a * b

mul :: Int -> Int -> Int
mul a b = go a 0 where
  go :: Int -> Int -> Int
  go i acc = if i == 0 then acc else go (i - 1) (acc + b)
