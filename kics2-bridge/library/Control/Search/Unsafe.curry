--- Encapsulation of a whole expression. The result depends on how far the
--- expression has been evaluated already, so prefer set functions.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

import Control.Search.Internal
import Data.Maybe (listToMaybe)

allValues :: a -> [a]
allValues x = encapsulate (const x) ()

oneValue :: a -> Maybe a
oneValue x = listToMaybe (allValues x)

someValue :: a -> a
someValue x = head (allValues x)

isFail :: a -> Bool
isFail x = null (allValues x)

rewriteAll :: a -> [a]
rewriteAll x = allValues x

rewriteSome :: a -> Maybe a
rewriteSome x = oneValue x
