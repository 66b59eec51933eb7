-- Derived and default methods build on the instance of the elements, lawful or not.
-- kept: post larger
-- kept: post twin
-- kept: pre ordered in inOrder
-- run: larger Rock Paper => violation post larger
-- run: twin (Just Rock) => violation post twin
-- run: inOrder Rock Paper => violation pre ordered
data Hand = Rock | Paper

instance Eq Hand where
  _ == _ = False

instance Ord Hand where
  _ <= _ = False

larger'post :: Hand -> Hand -> Hand -> Bool
larger'post x _ r = r >= x

larger :: Hand -> Hand -> Hand
larger x y = max x y

twin'post :: Maybe Hand -> [Maybe Hand] -> Bool
twin'post x r = r == [x, x]

twin :: Maybe Hand -> [Maybe Hand]
twin x = [x, x]

ordered'pre :: Ord a => a -> a -> Bool
ordered'pre x y = x <= y

ordered :: Ord a => a -> a -> Bool
ordered _ _ = True

inOrder :: Hand -> Hand -> Bool
inOrder x y = if x <= y then ordered x y else ordered y x
