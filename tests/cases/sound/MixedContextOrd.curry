-- An `Ord` instance whose context has another class too, at a type that is no number of the logic.
-- run: half => Amount 1.0

data Amount a = Amount a

instance Eq a => Eq (Amount a) where
  Amount x == Amount y = x == y

instance (Num a, Ord a) => Ord (Amount a) where
  Amount x <= Amount y = x <= y

least'post :: Ord a => a -> a -> a -> Bool
least'post x y r = r <= x && r <= y

least :: Ord a => a -> a -> a
least x y = if x <= y then x else y

half :: Amount Float
half = least (Amount 1.0) (Amount 2.0)
