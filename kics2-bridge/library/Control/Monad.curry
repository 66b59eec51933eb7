--- Operations on monads.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever
  , forM, forM_, filterM, foldM, foldM_, mapAndUnzipM
  , zipWithM, zipWithM_, replicateM, replicateM_
  ) where

import Control.Applicative

infixr 1 >=>, <=<

(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g

(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) g f x = f x >>= g

join :: Monad m => m (m a) -> m a
join m = m >>= id

void :: Functor f => f a -> f ()
void m = fmap (const ()) m

liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f l m n = l >>= \x -> liftM2 (f x) m n

unless :: Applicative f => Bool -> f () -> f ()
unless unwanted action = when (not unwanted) action

forever :: Applicative f => f a -> f b
forever action = let loop = action *> loop in loop

forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ []       = pure []
filterM p (x : xs) =
  liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ acc []       = return acc
foldM f acc (x : xs) = f acc x >>= \next -> foldM f next xs

foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f acc xs = foldM f acc xs >> return ()

mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = fmap unzip (sequenceA (map f xs))

zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n action = sequenceA (replicate n action)

replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n action = sequenceA_ (replicate n action)
