-- A lawful `<=` does not vouch for `<`, `max` or `==`.
-- proved if: all
-- run: strict => violation post itself
-- run: larger => violation post greatest
-- run: equal => violation post alike
data Odd = Odd Int

instance Eq Odd where
  _ == _ = True

instance Ord Odd where
  Odd a <= Odd b = a <= b
  Odd a < Odd b  = a <= b
  max a _        = a

itself'post :: Ord a => a -> a -> Bool
itself'post x r = not (x < r)

itself :: Ord a => a -> a
itself x = x

greatest'post :: Ord a => a -> a -> a -> Bool
greatest'post x y r = x <= r && y <= r

greatest :: Ord a => a -> a -> a
greatest x y = max x y

alike'post :: Ord a => a -> a -> Bool -> Bool
alike'post x y r = not r || x <= y

alike :: Ord a => a -> a -> Bool
alike x y = x == y

strict, larger :: Odd
strict = itself (Odd 1)
larger = greatest (Odd 1) (Odd 2)

equal :: Bool
equal = alike (Odd 2) (Odd 1)
