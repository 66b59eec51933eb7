-- A predicate on the few small numerals must not look constant to the samples.
-- proved if: post prop
data Nat = Z | S Nat
  deriving (Eq, Show)

cat :: [a] -> [a] -> [a]
cat [] ys = ys
cat (x : xs) ys = x : cat xs ys

back :: [a] -> [a]
back [] = []
back (x : xs) = cat (back xs) [x]

keep :: (a -> Bool) -> [a] -> [a]
keep _ [] = []
keep p (x : xs) = if p x then x : keep p xs else keep p xs

prop'post :: [Nat] -> [Nat] -> (Nat -> Bool) -> Bool -> Bool
prop'post _ _ _ holds = holds

prop :: [Nat] -> [Nat] -> (Nat -> Bool) -> Bool
prop xs ys p = keep p (cat xs (back ys)) == cat (keep p xs) (back (keep p ys))
