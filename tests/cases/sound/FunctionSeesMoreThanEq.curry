-- A function argument may tell apart what `==` takes for equal: directly, within a tuple, or
-- through a polymorphic caller.
-- proved if: post pick
-- run: direct => violation post pick
-- run: inTuple => violation post pick
-- run: throughCaller => violation post pick
data Card = Card Int Int

instance Eq Card where
  Card r _ == Card s _ = r == s

suit :: Card -> Int
suit (Card _ s) = s

pick'post :: Eq a => (a -> Int) -> a -> a -> Int -> Bool
pick'post f x _ r = r == f x

pick :: Eq a => (a -> Int) -> a -> a -> Int
pick f x y = if x == y then f y else f x

caller :: Eq b => (b -> Int) -> b -> b -> Int
caller f x y = pick (\p -> f (fst p)) (x, ()) (y, ())

direct, inTuple, throughCaller :: Int
direct        = pick suit (Card 1 1) (Card 1 2)
inTuple       = pick (suit . snd) (True, Card 1 1) (True, Card 1 2)
throughCaller = caller suit (Card 1 1) (Card 1 2)
