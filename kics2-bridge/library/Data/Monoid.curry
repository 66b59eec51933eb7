--- Wrappers that choose a monoid for a type with several.
module Data.Monoid
  ( All (..), Any (..), Sum (..), Product (..), First (..), Last (..)
  ) where

newtype All = All { getAll :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid All where
  mempty = All True
  mappend x y = All (getAll x && getAll y)

newtype Any = Any { getAny :: Bool }
  deriving (Eq, Ord, Show, Read)

instance Monoid Any where
  mempty = Any False
  mappend x y = Any (getAny x || getAny y)

newtype Sum a = Sum { getSum :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0
  mappend x y = Sum (getSum x + getSum y)

instance Functor Sum where
  fmap f m = Sum (f (getSum m))

instance Applicative Sum where
  pure x = Sum x
  m <*> n = fmap (getSum m) n

instance Monad Sum where
  m >>= f = f (getSum m)

newtype Product a = Product { getProduct :: a }
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Product a) where
  mempty = Product 1
  mappend x y = Product (getProduct x * getProduct y)

instance Functor Product where
  fmap f m = Product (f (getProduct m))

instance Applicative Product where
  pure x = Product x
  m <*> n = fmap (getProduct m) n

instance Monad Product where
  m >>= f = f (getProduct m)

newtype First a = First { getFirst :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (First a) where
  mempty = First Nothing
  mappend x y = First (getFirst x <|> getFirst y)

instance Functor First where
  fmap f m = First (fmap f (getFirst m))

instance Applicative First where
  pure x = First (Just x)
  m <*> n = First (getFirst m <*> getFirst n)

instance Monad First where
  m >>= f = First (getFirst m >>= getFirst . f)

newtype Last a = Last { getLast :: Maybe a }
  deriving (Eq, Ord, Show, Read)

instance Monoid (Last a) where
  mempty = Last Nothing
  mappend x y = Last (getLast y <|> getLast x)

instance Functor Last where
  fmap f m = Last (fmap f (getLast m))

instance Applicative Last where
  pure x = Last (Just x)
  m <*> n = Last (getLast m <*> getLast n)

instance Monad Last where
  m >>= f = Last (getLast m >>= getLast . f)
