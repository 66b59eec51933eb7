-- Constraints, free variables and encapsulated search.
{-# LANGUAGE FunctionalPatterns #-}

import Control.Search.AllValues
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.List (sort)

main :: IO ()
main = logic >> sets >> values >> whole

coin :: Int
coin = 0 ? 1

upFrom :: Int -> Int
upFrom n = n ? upFrom (n + 1)

around :: Int -> Int
around n = n - 1 ? n + 1

final :: [Char] -> Char
final (_ ++ [x]) = x

splits :: String -> (String, String)
splits s | xs ++ ys =:= s = (xs, ys) where xs, ys free

-- The function hides the expression from the caller, so all its choices are collected.
each :: (Ord a, Show a) => (() -> a) -> IO ()
each f = print (sortValues (set1 f ()))

logic :: IO ()
logic = do
  putStrLn "# logic"
  each $ \_ -> coin + coin
  each $ \_ -> let x = coin in x + x
  each $ \_ -> (anyOf "abc", anyOf [True])
  each $ \_ -> splits "ab"
  each $ \_ -> final [failed, 'b']
  each $ \_ -> aValue :: (Bool, Maybe Ordering)
  each $ \_ -> let b free in (not b, solve (b ? not b))
  each $ \_ -> let x, y free in (x =:= 'a' & y =:= x) &> [x, y]
  each $ \_ -> let x free in (Just x =:<= Just 'a') &> x
  each $ \_ -> let x free in ([x] =:<<= "a") &> x
  each $ \_ -> success & True
  each $ \_ -> (cond (True ? False) 'a', constrEq 'a' 'a', normalForm [coin], groundNormalForm 'a', ensureSpine "a")
  each $ \_ -> not unknown
  doSolve ('a' =:= 'a')

sets :: IO ()
sets = do
  putStrLn "# set functions"
  print (sortValues (set0 coin), sortValues (set1 around 5), sortValues (set2 (?) 'a' 'b'))
  each $ \_ -> sortValues (set1 around (10 * coin))
  each $ \_ -> sortValues (set3 (\a b c -> a ? b ? c) 5 coin 7)
  print (sortValues (set7 (\a b c d e f g -> anyOf [a, b, c, d, e, f, g]) 'g' 'f' 'e' 'd' 'c' 'b' 'a'))
  print (isEmpty (set1 head ""), notEmpty (set1 head "a"), isEmpty (set1 upFrom 0))
  print (sortValues (set1 (\n -> sortValues (set1 around (around n))) 0))
  print (sortValues (set1 (\n -> [n, around n]) 0), sortValues (set1 splits "a"))

values :: IO ()
values = do
  putStrLn "# values"
  print (valueOf 'b' abc, valueOf 'x' abc, minValue abc, maxValue abc, selectValue abc)
  print (minValueBy (flip compare) abc, maxValueBy (flip compare) abc, sortValuesBy (>=) abc)
  print (sortValues (mapValues ord abc), sortValues (filterValues (> 'a') abc), foldValues max ' ' abc)
  print (let (x, rest) = select abc in x : sortValues rest)
  each $ \_ -> chooseValue abc
  each $ \_ -> let (x, rest) = choose abc in x : sortValues rest
  values2list abc >>= print . sort
  getSomeValue abc >>= print
  getSome (set1 head "") >>= print . fmap fst
  printValues (set1 around 0)
 where abc = set1 anyOf "bca"

whole :: IO ()
whole = do
  putStrLn "# whole expressions"
  print (allValues (around 0), oneValue (upFrom 3), someValue coin, isFail (head ""), isFail coin)
  print (rewriteAll coin, rewriteSome coin)
  getAllValues (coin + coin) >>= print
  getOneValue (head "") >>= print
  getAllFailures (anyOf "abc") (=:= 'b') >>= print
