--- Set functions: `set1 f x` holds all values of `f` for one value of `x`.
--- The values are computed on demand, so the set may be infinite.
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7
  , isEmpty, notEmpty, valueOf, choose, chooseValue, select, selectValue
  , getSome, getSomeValue, mapValues, filterValues, foldValues
  , minValue, minValueBy, maxValue, maxValueBy
  , sortValues, sortValuesBy, values2list, printValues
  ) where

import Control.Search.Internal
import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sort, sortBy)

--- A multiset of values.
data Values a = Values [a]

set0 :: r -> Values r
set0 f = set1 (const f) ()

set1 :: (a -> r) -> a -> Values r
set1 f a = Values (encapsulate f a)

set2 :: (a -> b -> r) -> a -> b -> Values r
set2 f a b = set1 (uncurry f) (a, b)

set3 :: (a -> b -> c -> r) -> a -> b -> c -> Values r
set3 f a b c = set2 (uncurry f) (a, b) c

set4 :: (a -> b -> c -> d -> r) -> a -> b -> c -> d -> Values r
set4 f a b c d = set3 (uncurry f) (a, b) c d

set5 :: (a -> b -> c -> d -> e -> r) -> a -> b -> c -> d -> e -> Values r
set5 f a b c d e = set4 (uncurry f) (a, b) c d e

set6 :: (a -> b -> c -> d -> e -> g -> r)
     -> a -> b -> c -> d -> e -> g -> Values r
set6 f a b c d e g = set5 (uncurry f) (a, b) c d e g

set7 :: (a -> b -> c -> d -> e -> g -> h -> r)
     -> a -> b -> c -> d -> e -> g -> h -> Values r
set7 f a b c d e g h = set6 (uncurry f) (a, b) c d e g h

isEmpty, notEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs
notEmpty (Values xs) = not (null xs)

valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

--- Any value, non-deterministically, and the others.
choose :: Eq a => Values a -> (a, Values a)
choose (Values xs) = let x = anyOf xs in x `seq` (x, Values (delete x xs))

chooseValue :: Eq a => Values a -> a
chooseValue (Values xs) = anyOf xs

--- The first value found, and the others.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

selectValue :: Values a -> a
selectValue (Values xs) = head xs

getSome :: Values a -> IO (Maybe (a, Values a))
getSome (Values [])       = return Nothing
getSome (Values (x : xs)) = return (Just (x, Values xs))

getSomeValue :: Values a -> IO (Maybe a)
getSomeValue values = fmap (fmap fst) (getSome values)

mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values xs) = Values (filter p xs)

--- The operation should be commutative, since a set has no order.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f end (Values xs) = foldr f end xs

minValue, maxValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs
maxValue (Values xs) = maximum xs

minValueBy, maxValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs
maxValueBy order (Values xs) = maximumBy order xs

sortValues :: Ord a => Values a -> [a]
sortValues (Values xs) = sort xs

sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy leq (Values xs) = sortBy leq xs

values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs
