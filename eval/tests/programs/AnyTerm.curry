module AnyTerm where

import System.IO.Unsafe

data Tree = Leaf | Node (Maybe Int) [(Float, Char)] String Tree | Tree :+ Tree

shown :: String -- embedded => "(Node (Just (-1)) [(1.5,'a')] \"text\" ((:+) _0 Leaf))"
shown = showAnyTerm (Node (Just (-1)) [(1.5, 'a')] "text" (unknown :+ Leaf))

readBack :: Tree -- embedded => Node (Just (-1)) [(1.5,'a')] "text" (_a :+ Leaf)
readBack = readAnyUnqualifiedTerm ["AnyTerm"] shown

unreadable :: [(Tree, String)] -- embedded => []
unreadable = concatMap (readsAnyUnqualifiedTerm ["AnyTerm"]) ["Twig", "(Leaf", "Node Nothing", ""]

compared :: [Ordering] -- embedded => [LT,GT,EQ,LT]
compared =
  [ compareAnyTerm Leaf (Leaf :+ Leaf), compareAnyTerm "b" "ab"
  , compareAnyTerm [2 ^ (70 :: Int)] [4 ^ (35 :: Int) :: Int], compareAnyTerm unknown Leaf
  ]

identical :: [Bool] -- embedded => [True,False,False]
identical = [identicalVar (id x) x, identicalVar x y, identicalVar True True]
 where x, y :: Bool
       x, y free

spawned :: Int -- embedded => 2
spawned = spawnConstraint (x > 1) (x =:= (1 ? 2) &> x) where x free
