--- Operations on sums.
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight
  , lefts, rights, partitionEithers
  ) where

isLeft, isRight :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False
isRight (Left _)  = False
isRight (Right _) = True

fromLeft :: Either a b -> a
fromLeft (Left x) = x

fromRight :: Either a b -> b
fromRight (Right y) = y

lefts :: [Either a b] -> [a]
lefts []             = []
lefts (Left x : es)  = x : lefts es
lefts (Right _ : es) = lefts es

rights :: [Either a b] -> [b]
rights []             = []
rights (Left _ : es)  = rights es
rights (Right y : es) = y : rights es

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers []       = ([], [])
partitionEithers (e : es) = case partitionEithers es of
  (xs, ys) -> either (\x -> (x : xs, ys)) (\y -> (xs, y : ys)) e
