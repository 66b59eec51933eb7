-- Search trees and their strategies.

import Control.Search.SearchTree

main :: IO ()
main = do
  mapM_ (\strategy -> print (allValuesWith strategy tree))
    [dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith 1 (+ 1), diagStrategy]
  mapM_ (\values -> print (values tree))
    [allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith 1 (* 2), allValuesDiag]
  print (allValuesDiag (full 3 1), allValuesIDSwith 1 (* 2) (comb 9), allValuesIDSwith 0 (+ 3) (comb 9))
  print (take 3 (allValuesBFS (leftwards 0)), take 3 (allValuesDiag (leftwards 0)))
  print (searchTreeSize tree)
  mapM_ (\depth -> putStr (showSearchTree (limitSearchTree depth tree))) [-1, 0, 1, 2]
  putStr (showSearchTree tree)
  print (vsToList (addVS 'a' (failVS 0) |++| addVS 'b' emptyVS))
  print (isDefined (failed ? 'a'), isDefined (head ""))
  print (someValue (failed ? 'a' ? 'b'), someValueWith bfsStrategy (failed ? 'c'))
  getSearchTree (('a' ? 'b') ? 'c') >>= putStr . showSearchTree
  putStr (showSearchTree (someSearchTree 'a'))
  putStr (showSearchTree (someSearchTree (head "")))
  getAllValuesWith dfsStrategy ('a' ? 'b') >>= print
  printAllValuesWith dfsStrategy ('a' ? 'b')

tree :: SearchTree Int
tree = Or (Or (Or (Value 1) (Fail 0)) (Value 2)) (Or (Value 3) (Or (Value 4) (Value 5)))

full :: Int -> Int -> SearchTree Int
full depth n = if depth == 0 then Value n else Or (full (depth - 1) (2 * n)) (full (depth - 1) (2 * n + 1))

comb :: Int -> SearchTree Int
comb n = if n == 0 then Value 0 else Or (comb (n - 1)) (Value n)

leftwards :: Int -> SearchTree Int
leftwards n = Or (leftwards (n + 1)) (Value n)
