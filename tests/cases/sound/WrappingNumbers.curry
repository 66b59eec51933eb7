-- The copy that is proved for Int must not serve another instance.
-- kept: post next
-- run: atInt 3 => 4
-- run: atDial 3 => violation post next
-- run: next (1.0e20 :: Float) => violation post next
newtype Dial = Dial Int
  deriving (Eq, Ord)

instance Num Dial where
  Dial a + Dial b = fromInt (a + b)
  Dial a * Dial b = fromInt (a * b)
  negate (Dial a) = fromInt (negate a)
  abs d = d
  signum (Dial a) = Dial (signum a)
  fromInt n = Dial (n `mod` 4)

next'post :: (Num a, Ord a) => a -> a -> Bool
next'post x r = r > x

next :: (Num a, Ord a) => a -> a
next x = x + 1

atInt :: Int -> Int
atInt n = next n

atDial :: Int -> Int
atDial n = case next (Dial n) of Dial m -> m
