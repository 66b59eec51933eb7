-- A monad of the user's own may go on after `fail`.
-- kept: pre nat in use
-- run: value (use (-1)) => violation pre nat
data Stubborn a = Stubborn Bool a

instance Functor Stubborn where
  fmap f (Stubborn ok x) = Stubborn ok (f x)

instance Applicative Stubborn where
  pure x = Stubborn True x
  (<*>) = ap

instance Monad Stubborn where
  Stubborn _ x >>= f = f x

instance MonadFail Stubborn where
  fail _ = Stubborn False failed

value :: Stubborn a -> a
value (Stubborn _ x) = x

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

use :: Int -> Stubborn Int
use n = do
  if n < 0 then fail "negative" else return ()
  return (nat n)
