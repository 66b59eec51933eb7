-- Equal values must be the same even if no argument has their type, or only a precondition compares.
-- proved if: post made
-- proved if: post second
-- run: betweenFunctions => violation post made
-- run: inPrecondition => violation post second
data Card = Card Int Int

instance Eq Card where
  Card r _ == Card s _ = r == s

suit :: Card -> Int
suit (Card _ s) = s

made'post :: Eq a => (Int -> a) -> (a -> Int) -> Int -> Bool
made'post make f r = r == f (make 1)

made :: Eq a => (Int -> a) -> (a -> Int) -> Int
made make f = if make 1 == make 2 then f (make 2) else f (make 1)

second'pre :: Eq a => (a -> Int) -> a -> a -> Bool
second'pre _ x y = x == y

second'post :: Eq a => (a -> Int) -> a -> a -> Int -> Bool
second'post f x _ r = r == f x

second :: Eq a => (a -> Int) -> a -> a -> Int
second f _ y = f y

betweenFunctions, inPrecondition :: Int
betweenFunctions = made (Card 1) suit
inPrecondition   = second suit (Card 1 1) (Card 1 2)
