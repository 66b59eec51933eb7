-- The two occurrences of a variable are generalised apart, under a new premise.
-- proved if: post prop
data Nat = Z | S Nat
  deriving (Eq, Show)

same :: Nat -> Nat -> Bool
same Z Z = True
same Z (S _) = False
same (S _) Z = False
same (S m) (S n) = same m n

has :: Nat -> [Nat] -> Bool
has _ [] = False
has n (x : xs) = same n x || has n xs

meet :: [Nat] -> [Nat] -> [Nat]
meet [] _ = []
meet (x : xs) ys = if has x ys then x : meet xs ys else meet xs ys

prop'post :: [Nat] -> Bool -> Bool
prop'post _ holds = holds

prop :: [Nat] -> Bool
prop xs = meet xs xs == xs
