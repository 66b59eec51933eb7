data Tree = Leaf | Node Tree Int Tree
  deriving Eq

data Nat = Z | S Nat
  deriving (Eq, Ord)

-- It has no finite value.
data Stream = More Int Stream

data Box = Box (Int -> Int) Int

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
