-- An argument that only changes its place counts in the measure.
-- proved if: post prop
data Nat = Z | S Nat
  deriving (Eq, Show)

plus :: Nat -> Nat -> Nat
plus Z n = n
plus (S m) n = S (plus m n)

size :: [a] -> Nat
size [] = Z
size (_ : xs) = S (size xs)

weave :: [a] -> [a] -> [a]
weave [] ys = ys
weave (x : xs) ys = x : weave ys xs

prop'post :: [Nat] -> [Nat] -> Bool -> Bool
prop'post _ _ holds = holds

prop :: [Nat] -> [Nat] -> Bool
prop xs ys = size (weave xs ys) == plus (size xs) (size ys)
