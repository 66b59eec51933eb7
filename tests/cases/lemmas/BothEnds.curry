-- Skipping in two lists put together is an equation by cases.
-- proved if: post prop
data Nat = Z | S Nat
  deriving (Eq, Show)

monus :: Nat -> Nat -> Nat
monus Z _ = Z
monus (S m) Z = S m
monus (S m) (S n) = monus m n

cat :: [a] -> [a] -> [a]
cat [] ys = ys
cat (x : xs) ys = x : cat xs ys

size :: [a] -> Nat
size [] = Z
size (_ : xs) = S (size xs)

back :: [a] -> [a]
back [] = []
back (x : xs) = cat (back xs) [x]

first :: Nat -> [a] -> [a]
first Z _ = []
first (S _) [] = []
first (S n) (x : xs) = x : first n xs

skip :: Nat -> [a] -> [a]
skip Z xs = xs
skip (S _) [] = []
skip (S n) (_ : xs) = skip n xs

prop'post :: Nat -> [Nat] -> Bool -> Bool
prop'post _ _ holds = holds

prop :: Nat -> [Nat] -> Bool
prop a xs = back (skip a (back xs)) == first (monus (size xs) a) xs
