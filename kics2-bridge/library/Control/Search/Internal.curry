--- The one primitive of encapsulated search. No part of the standard interface.
module Control.Search.Internal (encapsulate) where

--- The normal forms of `f x`, found lazily and depth first. Choices and
--- failures in `f` stay inside; those in `x` belong to the caller.
encapsulate :: (a -> b) -> a -> [b]
encapsulate external
