--- Encapsulated search as IO actions.
module Control.Search.AllValues
  ( getAllValues, getOneValue, getAllFailures
  ) where

import Control.Search.Internal
import Control.Search.Unsafe

getAllValues :: a -> IO [a]
getAllValues x = return (allValues x)

getOneValue :: a -> IO (Maybe a)
getOneValue x = return (oneValue x)

--- The values for which the test has no value.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x test = return (filter (null . encapsulate test) (allValues x))
