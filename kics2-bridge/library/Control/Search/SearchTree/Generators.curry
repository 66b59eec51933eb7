--- Search trees of test data, as in the package `searchtree-extra`. A module's operation `genT`
--- gives `curry-pact test` the values of its type `T`.
module Control.Search.SearchTree.Generators
  ( valsTo, (|||), genCons0, genCons1, genCons2, genCons3, genCons4, genCons5
  , genNat, genInt, genFloat, genPosFloat, genBool, genChar, genOrdering, genUnit
  , genList, genMaybe, genEither, genPair, genTriple, genTuple4, genTuple5
  ) where

import Control.Search.SearchTree

infixr 1 |||

--- Puts a tree in the place of each value.
valsTo :: SearchTree a -> (a -> SearchTree b) -> SearchTree b
valsTo (Value x)       next = next x
valsTo (Fail depth)    _    = Fail depth
valsTo (Or left right) next = Or (valsTo left next) (valsTo right next)

(|||) :: SearchTree a -> SearchTree a -> SearchTree a
left ||| right = Or left right

--- Each function of the first tree, applied to each value of the second.
across :: SearchTree (a -> b) -> SearchTree a -> SearchTree b
across functions arguments = valsTo functions (\f -> genCons1 f arguments)

genCons0 :: a -> SearchTree a
genCons0 x = Value x

genCons1 :: (a -> b) -> SearchTree a -> SearchTree b
genCons1 f as = valsTo as (Value . f)

genCons2 :: (a -> b -> r) -> SearchTree a -> SearchTree b -> SearchTree r
genCons2 f as bs = genCons1 f as `across` bs

genCons3 :: (a -> b -> c -> r) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree r
genCons3 f as bs cs = genCons2 f as bs `across` cs

genCons4 :: (a -> b -> c -> d -> r) -> SearchTree a -> SearchTree b -> SearchTree c
         -> SearchTree d -> SearchTree r
genCons4 f as bs cs ds = genCons3 f as bs cs `across` ds

genCons5 :: (a -> b -> c -> d -> e -> r) -> SearchTree a -> SearchTree b -> SearchTree c
         -> SearchTree d -> SearchTree e -> SearchTree r
genCons5 f as bs cs ds es = genCons4 f as bs cs ds `across` es

--- A balanced tree of some values, of which there must be one.
among :: [a] -> SearchTree a
among values = case splitAt (length values `div` 2) values of
  ([], only)    -> Value (head only)
  (left, right) -> among left ||| among right

--- The positive numbers.
genNat :: SearchTree Int
genNat = from 1
  where from n = Value n ||| (from (2 * n) ||| from (2 * n + 1))

genInt :: SearchTree Int
genInt = Value 0 ||| valsTo genNat (\n -> among [n, negate n])

genFloat :: SearchTree Float
genFloat = Value 0 ||| valsTo genPosFloat (\x -> among [x, negate x])

genPosFloat :: SearchTree Float
genPosFloat = genCons2 (\m n -> fromInt m / fromInt n) genNat genNat

genBool :: SearchTree Bool
genBool = among [False, True]

--- The printable characters of ASCII.
genChar :: SearchTree Char
genChar = among [' ' .. '~']

genOrdering :: SearchTree Ordering
genOrdering = among [LT, EQ, GT]

genUnit :: SearchTree ()
genUnit = Value ()

genList :: SearchTree a -> SearchTree [a]
genList as = Value [] ||| genCons2 (:) as (genList as)

genMaybe :: SearchTree a -> SearchTree (Maybe a)
genMaybe as = Value Nothing ||| genCons1 Just as

genEither :: SearchTree a -> SearchTree b -> SearchTree (Either a b)
genEither as bs = genCons1 Left as ||| genCons1 Right bs

genPair :: SearchTree a -> SearchTree b -> SearchTree (a, b)
genPair as bs = genCons2 (,) as bs

genTriple :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree (a, b, c)
genTriple as bs cs = genCons3 (,,) as bs cs

genTuple4 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
          -> SearchTree (a, b, c, d)
genTuple4 as bs cs ds = genCons4 (,,,) as bs cs ds

genTuple5 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e
          -> SearchTree (a, b, c, d, e)
genTuple5 as bs cs ds es = genCons5 (,,,,) as bs cs ds es
