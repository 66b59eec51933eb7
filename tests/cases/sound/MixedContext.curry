-- An instance whose context has a lawful class and another one. The other class can tell apart
-- elements that `==` does not, so `==` on `Tagged Card` is not transitive.
-- run: bad => violation post chain

class Key a where
  key :: a -> Int

data Card = Card Int Int

instance Eq Card where
  Card r _ == Card s _ = r == s

instance Key Card where
  key (Card _ k) = k

data Tagged a = Tagged a

instance (Eq a, Key a) => Eq (Tagged a) where
  Tagged x == Tagged y = x == y || key x == key y

chain'post :: Eq a => a -> a -> a -> Bool -> Bool
chain'post x _ z r = not r || x == z

chain :: Eq a => a -> a -> a -> Bool
chain x y z = x == y && y == z

bad :: Bool
bad = chain (Tagged (Card 1 1)) (Tagged (Card 1 2)) (Tagged (Card 2 2))
