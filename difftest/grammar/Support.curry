data Tree = Leaf | Node Tree Int Tree
  deriving Eq

data Nat = Z | S Nat
  deriving (Eq, Ord)

-- It has no finite value.
data Stream = More Int Stream

data Box = Box (Int -> Int) Int

newtype Age = Age { years :: Int }
  deriving Eq

newtype Wrap a = Wrap a

data Form = Form { amount :: Int, signed :: Bool }
  deriving Eq

-- Its instances are lawful but for one law: equal values need not be the same.
data Coarse = Coarse Int
instance Eq Coarse where
  Coarse a == Coarse b = a `div` 2 == b `div` 2
instance Ord Coarse where
  Coarse a <= Coarse b = a `div` 2 <= b `div` 2

-- Its order is total, but not transitive.
data Hand = Rock | Paper | Scissors
  deriving Eq
instance Ord Hand where
  a <= b = a == b || elem (a, b) [(Rock, Paper), (Paper, Scissors), (Scissors, Rock)]

-- Its `==` and `<=` are lawful, and the other methods disagree with them.
data Skew = Skew Int
instance Eq Skew where
  Skew a == Skew b = a == b
  Skew a /= Skew b = a > b
instance Ord Skew where
  Skew a <= Skew b = a <= b
  Skew a >  Skew b = a >= b
  max a _          = a

-- Its instances break every law, and `/=` and `<` disagree with `==` and `<=`.
data Odd = Odd Int
instance Eq Odd where
  Odd a == Odd b = a < b || a == 2
  Odd a /= Odd b = a /= b + 1
instance Ord Odd where
  Odd a <= Odd b = even (a + b) && a /= 1
  Odd a <  Odd b = a >= b
instance Num Odd where
  Odd a + Odd b  = Odd (a - b)
  Odd a - Odd b  = Odd (a + b + 1)
  Odd a * _      = Odd a
  abs x          = x
  signum _       = Odd 0
  fromInt n      = Odd (1 - n)

-- Its instances are partial and non-deterministic.
data Fickle = Sure | Unsure | Stuck
instance Eq Fickle where
  Sure   == _ = True
  Unsure == _ = True ? False
instance Ord Fickle where
  _ <= Sure   = True
  _ <= Unsure = False ? True

size :: Tree -> Int
size Leaf         = 0
size (Node l _ r) = size l + 1 + size r

flatten :: Tree -> [Int]
flatten Leaf         = []
flatten (Node l x r) = flatten l ++ x : flatten r

count :: Nat -> Int
count Z     = 0
count (S n) = 1 + count n

plus :: Nat -> Nat -> Nat
plus Z     n = n
plus (S m) n = S (plus m n)

total :: [Int] -> Int
total []       = 0
total (x : xs) = x + total xs

ascending :: [Int] -> Bool
ascending []           = True
ascending [_]          = True
ascending (x : y : ys) = x <= y && ascending (y : ys)

permutes :: Eq a => [a] -> [a] -> Bool
permutes []       ys = null ys
permutes (x : xs) ys = elem x ys && permutes xs (without x ys)

without :: Eq a => a -> [a] -> [a]
without _ []       = []
without x (y : ys) = if x == y then ys else y : without x ys

occurrences :: Eq a => a -> [a] -> Int
occurrences _ []       = 0
occurrences x (y : ys) = (if x == y then 1 else 0) + occurrences x ys

ordered :: Ord a => [a] -> Bool
ordered []           = True
ordered [_]          = True
ordered (x : y : ys) = x <= y && ordered (y : ys)

rank :: Char -> Int
rank c = ord c

rank'post :: Char -> Int -> Bool
rank'post _ r = r >= 0

front :: Stream -> Int
front (More x _) = x

rest :: Stream -> Stream
rest (More _ s) = s

from :: Int -> Stream
from n = More n (from (n + 1))

unbox :: Box -> Int
unbox (Box f x) = f x

weight :: Odd -> Int
weight (Odd n) = n
