--- Operations on applicative functors.
module Control.Applicative
  ( Applicative (..), liftA, liftA3, when, sequenceA, sequenceA_
  ) where

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f m = pure f <*> m

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f l m n = liftA2 f l m <*> n

when :: Applicative f => Bool -> f () -> f ()
when wanted action = if wanted then action else pure ()

sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []       = pure []
sequenceA (m : ms) = liftA2 (:) m (sequenceA ms)

sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []       = pure ()
sequenceA_ (m : ms) = m *> sequenceA_ ms
