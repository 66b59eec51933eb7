--- The choices of an expression as a tree, and orders in which to visit it.
module Control.Search.SearchTree
  ( SearchTree (..), someSearchTree, getSearchTree
  , isDefined, searchTreeSize, limitSearchTree, showSearchTree
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith, diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith
  , allValuesDiag, someValue, someValueWith
  , getAllValuesWith, printAllValuesWith, printValuesWith
  , ValueSequence, vsToList, emptyVS, addVS, failVS, (|++|)
  ) where

import Control.Search.Unsafe (allValues)

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

type Strategy a = SearchTree a -> ValueSequence a

--- As in PAKCS, the tree lists the values that a depth-first search finds.
someSearchTree :: a -> SearchTree a
someSearchTree x = case allValues x of
  []     -> Fail 0
  values -> foldr1 Or (map Value values)

getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return (someSearchTree x)

isDefined :: a -> Bool
isDefined x = not (null (allValues x))

--- How many values, failures and choices it has.
searchTreeSize :: SearchTree a -> (Int, Int, Int)
searchTreeSize (Value _) = (1, 0, 0)
searchTreeSize (Fail _)  = (0, 1, 0)
searchTreeSize (Or l r)  = (v1 + v2, f1 + f2, c1 + c2 + 1)
  where
    (v1, f1, c1) = searchTreeSize l
    (v2, f2, c2) = searchTreeSize r

--- Replaces each choice below the given depth by a failure.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree depth tree = case tree of
  Or l r | depth < 0 -> Fail (-1)
         | otherwise -> Or (limitSearchTree (depth - 1) l) (limitSearchTree (depth - 1) r)
  leaf               -> leaf

showSearchTree :: Show a => SearchTree a -> String
showSearchTree tree = unlines (draw tree)
  where
    draw (Value x) = [show x]
    draw (Fail _)  = ["!"]
    draw (Or l r)  = "?" : hang "\x251C\x2500 " "\x2502  " l ++ hang "\x2514\x2500 " "   " r
    hang first others branch = zipWith (++) (first : repeat others) (draw branch)

-- Strategies

dfsStrategy, bfsStrategy, idsStrategy, diagStrategy :: Strategy a
dfsStrategy tree = Sequence (leaves tree [])
  where
    leaves (Value x) rest = x : rest
    leaves (Fail _)  rest = rest
    leaves (Or l r)  rest = leaves l (leaves r rest)
bfsStrategy tree = valuesAmong (concat (levels tree))
idsStrategy tree = idsStrategyWith 100 (* 2) tree
diagStrategy tree = valuesAmong (diagonals [] (levels tree))

--- Iterative deepening, from the given depth on and by the given step.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith first deepen tree = Sequence (from (-1) first)
  where
    from done limit = [x | (depth, Value x) <- nodes, depth > done] ++ deeper
      where
        nodes = frontier limit 0 tree []
        deeper = if null [() | (_, Or _ _) <- nodes] then [] else from limit (deepen limit)

--- The leaves down to the limit and the choices at it, each with its depth.
frontier :: Int -> Int -> SearchTree a -> [(Int, SearchTree a)] -> [(Int, SearchTree a)]
frontier limit depth tree rest = case tree of
  Or l r | depth < limit -> frontier limit (depth + 1) l (frontier limit (depth + 1) r rest)
  _                      -> (depth, tree) : rest

levels :: SearchTree a -> [[SearchTree a]]
levels tree = takeWhile (not . null) (iterate below [tree])
  where below nodes = [branch | Or l r <- nodes, branch <- [l, r]]

--- Each round opens one more list, and takes one element of each open list.
diagonals :: [[a]] -> [[a]] -> [a]
diagonals open closed = case filter (not . null) (open ++ take 1 closed) of
  []    -> []
  lists -> map head lists ++ diagonals (map tail lists) (drop 1 closed)

valuesAmong :: [SearchTree a] -> ValueSequence a
valuesAmong nodes = Sequence [x | Value x <- nodes]

-- Values

allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

allValuesDFS, allValuesBFS, allValuesIDS, allValuesDiag :: SearchTree a -> [a]
allValuesDFS tree = allValuesWith dfsStrategy tree
allValuesBFS tree = allValuesWith bfsStrategy tree
allValuesIDS tree = allValuesWith idsStrategy tree
allValuesDiag tree = allValuesWith diagStrategy tree

allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith first deepen tree = allValuesWith (idsStrategyWith first deepen) tree

someValue :: a -> a
someValue x = someValueWith bfsStrategy x

someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))

getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = fmap (allValuesWith strategy) (getSearchTree x)

printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

--- Waits for a line of input after each value.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x =
  getAllValuesWith strategy x >>= mapM_ (\value -> putStr (show value) >> getLine)

-- What a strategy yields

data ValueSequence a = Sequence [a]

vsToList :: ValueSequence a -> [a]
vsToList (Sequence xs) = xs

emptyVS :: ValueSequence a
emptyVS = Sequence []

addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = Sequence (x : vsToList rest)

failVS :: Int -> ValueSequence a
failVS _ = emptyVS

(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
first |++| second = Sequence (vsToList first ++ vsToList second)
