-- Peano numbers are read as integers.
-- proved if: post prop
data Nat = Z | S Nat
  deriving (Eq, Show)

plus :: Nat -> Nat -> Nat
plus Z n = n
plus (S m) n = S (plus m n)

times :: Nat -> Nat -> Nat
times Z _ = Z
times (S m) n = plus n (times m n)

prop'post :: Nat -> Nat -> Nat -> Bool -> Bool
prop'post _ _ _ holds = holds

prop :: Nat -> Nat -> Nat -> Bool
prop a b c = times (times a b) c == times a (times b c)
