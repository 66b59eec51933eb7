-- How much of their arguments the library's operations evaluate.
import Control.Search.Unsafe (oneValue)
import Data.Either
import Data.Function
import Data.List
import Data.Maybe

main :: IO ()
main = endless >> prefixes >> morePrefixes >> arguments

-- The value, or `Nothing` if the expression meets `failed`.
try :: Show a => a -> IO ()
try x = print (oneValue x)

-- The elements that a function yields from a list that breaks off.
yields :: Show b => String -> ([Int] -> [b]) -> IO ()
yields name f = putStrLn (name ++ " " ++ show (go 0))
 where go n = case oneValue (take 1 (drop n (f (1 : 2 : 3 : 4 : failed)))) of
         Just [x] | n < 8 -> show x : go (n + 1)
         Just _           -> ["end"]
         Nothing          -> []

from :: Int -> [Int]
from n = [n ..]

endless :: IO ()
endless = do
  putStrLn "# infinite lists"
  print (take 3 (fst (span (> 0) (from 1))), take 3 (filter even (from 1)))
  print (take 3 (nub (from 1)), take 3 (inits (from 1)), take 2 (group (from 1)))
  print (take 6 (diagonal [[(i, j) | j <- from 1] | i <- from 1]))
  print (map (take 3) (take 4 (permutations (from 1))))
  print (take 3 (snd (mapAccumL (\s x -> (s + x, s)) 0 (from 1))), take 3 (fst (unzip (zip (from 1) (from 2)))))
  print (take 2 (words (cycle "a b ")), take 2 (lines (cycle "a\n")), take 5 (unwords (repeat "ab")))
  print (take 7 (show (from 1)), take 3 (fix (True :)), isInfixOf [3, 4] (from 1), from 1 < from 2)

prefixes :: IO ()
prefixes = do
  putStrLn "# lists that break off"
  yields "take" (take 4)
  yields "splitAt" (fst . splitAt 4)
  yields "splitAt more" (fst . splitAt 6)
  yields "span" (fst . span (> 0))
  yields "break" (fst . break (< 0))
  yields "zip" (zip "abcd")
  yields "zip flipped" (`zip` "abcd")
  yields "unzip" (fst . unzip . map (\x -> (x, x)))
  yields "unzip3" (\xs -> case unzip3 (zip3 xs xs xs) of (a, _, _) -> a)
  yields "init" init
  yields "intersperse" (intersperse 0)
  yields "inits" inits
  yields "tails" (map (take 0) . tails)
  yields "scanl" (scanl (+) 0)
  yields "scanl1" (scanl1 (+))
  yields "scanr" (scanr const 0)
  yields "scanr1" (scanr1 const)

morePrefixes :: IO ()
morePrefixes = do
  yields "partition" (fst . partition even)
  yields "group" (map head . group)
  yields "split" (head . split (< 0))
  yields "splitOn" (head . splitOn [0])
  yields "splitOn long" (head . splitOn [0, 0])
  yields "nub" nub
  yields "delete" (delete 2)
  yields "difference" (\\ [2])
  yields "union" (`union` [2])
  yields "intersect" (`intersect` [2, 3])
  yields "replace" (replace 0 1)
  yields "findIndices" (findIndices even)
  yields "transpose" (\xs -> transpose [xs, xs])
  yields "lines" (head . lines . concatMap show)
  yields "words" (head . words . concatMap show)
  yields "unwords" (unwords . map show)
  yields "unlines" (unlines . map show)
  yields "show" show
  yields "mapMaybe" (mapMaybe Just)
  yields "partitionEithers" (fst . partitionEithers . map (\x -> if even x then Left x else Right x))

arguments :: IO ()
arguments = do
  putStrLn "# arguments that are not needed"
  try (take 0 failed :: String, zip "" (failed :: String), length [failed, failed :: Bool])
  try (False && failed, True || failed, fst ('a', failed), maybe 'a' failed Nothing)
  try (uncurry (\_ _ -> 'a') failed)
  try (elem failed "", lookup failed (zip "" ""), isPrefixOf "" failed, intersect "" failed)
  try (take failed "")
  try (drop failed "")
  try (splitAt failed "")
  try (length (take 2 (from failed)))
  try (failed `seq` 'a')
  try (Just failed `seq` 'a')
  try (const 'a' $!! Just (failed :: Bool))
  try (('a', failed) < ('b', 'c'), ('a' : failed) == "b", [] <= (failed :: String))
  try (('a', failed) < ('b', 'c'), ('a' : failed) == "b", compare ('a' : failed) "b")
  try (() == failed)
  try (mappend () failed, mappend LT failed, Just 'a' <|> failed)
  try (divMod failed (1 :: Int) `seq` 'a')
  try (failed ^ (0 :: Int) :: Int)
  try (take 1 (show ('a' : failed)))
  try (length (lines ('a' : failed)) > 0)
