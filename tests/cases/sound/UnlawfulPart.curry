-- An instance is lawful only if its parts are, however deep, and in each method that it uses of them.
-- proved if: post same
-- run: derived => violation post same
-- run: deep => violation post same
-- run: otherMethod => violation post same
data Never = Never

instance Eq Never where
  _ == _ = False

data Both = Both

instance Eq Both where
  _ == _ = True
  _ /= _ = True

data Negated a = Negated a

instance Eq a => Eq (Negated a) where
  Negated x == Negated y = not (x /= y)

data Box a = Box a deriving Eq

same'post :: Eq a => a -> a -> Bool
same'post x r = x == r

same :: Eq a => a -> a
same x = x

derived, deep, otherMethod :: Bool
derived     = same (True, Just (Box Never)) `seq` True
deep        = same [[[[[[[[Never]]]]]]]] `seq` True
otherMethod = same (Negated Both) `seq` True
