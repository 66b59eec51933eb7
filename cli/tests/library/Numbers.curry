-- Integers, floats and enumerations.
import Control.Search.Unsafe (oneValue)
import Data.List (sum)
import Numeric

data Colour = Red | Green | Blue
  deriving (Eq, Ord, Show, Enum, Bounded)

main :: IO ()
main = integers >> floats >> rounding >> enumerations >> smallEnumerations

ints :: [Int] -> IO ()
ints = print

reals :: [Float] -> IO ()
reals = print

-- To six places, since the last digit depends on the C library.
roughly :: [Float] -> IO ()
roughly xs = ints (map (\x -> round (x * 1000000)) xs)

integers :: IO ()
integers = do
  putStrLn "# integers"
  mapM_ (\f -> ints [f a b | a <- [7, -7, 6, 0], b <- [2, -2]]) [div, mod, quot, rem]
  print [f (-7) (2 :: Int) | f <- [divMod, quotRem]]
  mapM_ (\f -> ints (map f [-3, 0, 3])) [abs, signum, negate, succ, pred, fromIntegral, toInt]
  print [(even n, odd n) | n <- [-3, -2, 0, 1 :: Int]]
  ints ([2 ^ n | n <- [0, 1, 2, 5, 62, 63, 64, 100 :: Int]] ++ [(-3) ^ (3 :: Int), 0 ^ (0 :: Int)])
  ints [(2 ^ (70 :: Int) + 1) `f` (-3) | f <- [div, mod, quot, rem, (*), (-), min, max]]
  print [[f a (2 :: Int) | a <- [1, 2, 3]] | f <- [(<), (<=), (>), (>=), (==), (/=)]]
  print [compare a (2 :: Int) | a <- [1, 2, 3]]
  ints [until (> 100) (* 2) 1, 2 + 3 * 4 ^ (2 :: Int), 2 ^ (3 :: Int) ^ (2 :: Int), 7 - 2 - 1]
  print (map readInt ["12", " -12x", "- 1", "+1", "", "-"], map readNat [" 007 ", "-1"])
  print (map readHex ["fFg", " 10", "g"], map readOct ["78", "8"], map readBin ["102", "2"])

floats :: IO ()
floats = do
  putStrLn "# floats"
  reals [0.1 + 0.2, 1 / 3, 2.5 * 4, 1 - 1.5, recip 4, fromInt 3, fromIntegral (length "ab"), realToFrac (2 :: Int)]
  mapM_ (\f -> reals (map f [-2.5, 0, 2.5])) [abs, signum, (^ (3 :: Int)), toFloat, min 1, max 1]
  print [[f a (2 :: Float) | a <- [1, 2, 3]] | f <- [(<), (<=), (>), (>=), (==), (/=)]]
  roughly [pi, exp 1, log 10, sqrt 2, 2 ** 0.5, 2 ** 10, logBase 2 1024]
  roughly (map (\f -> f 0.5) [sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, atanh] ++ [acosh 2])
  print (Just (-1.5 :: Float), [Left (-1 :: Int), Right (1234.5 :: Float)])

rounding :: IO ()
rounding = do
  putStrLn "# rounding"
  mapM_ (\f -> ints (map f samples)) [round, ceiling, floor]
  print (map properFraction [2.25, -2.25, 3 :: Float] :: [(Int, Float)])
  ints [truncate (1.0e20 :: Float), round (-1.0e20 :: Float)]
 where samples = [-2.6, -2.5, -1.5, -0.5, -0.2, 0, 0.5, 1.5, 2, 2.4, 2.5 :: Float]

enumerations :: IO ()
enumerations = do
  putStrLn "# enumerations"
  mapM_ ints [[1 .. 4], [4 .. 1], [1, 3 .. 8], [8, 5 .. -2], [1, 0 .. 2], [3, 5 .. 3], [2, 2 .. 1]]
  mapM_ (ints . take 3) [[5 ..], [5, 3 ..], [2, 2 ..], [2, 2 .. 2]]
  print (['a' .. 'e'], ['a', 'c' .. 'i'], ['e', 'd' .. 'a'], take 3 ['x' ..], take 3 ['z', 'x' ..])
  ints (map ord ([minBound, maxBound, succ 'a', pred 'b', toEnum 65] ++ [chr 1114110 ..] ++ ['\4', '\2' ..]))
  print ([Red ..], [Blue, Green ..], [minBound .. maxBound :: Colour], succ Red, map fromEnum [Red, Blue])

smallEnumerations :: IO ()
smallEnumerations = do
  print ([False ..], [True, False ..], [LT ..], [GT, EQ ..], [LT, GT ..], [EQ .. LT])
  print ([() ..], take 2 [(), () ..], [() .. ()], take 2 [(), () .. ()], fromEnum ())
  print (succ False, pred GT, map fromEnum [LT, EQ, GT], toEnum 1 :: Bool, toEnum 2 :: Ordering)
  print (oneValue (succ True), oneValue (pred LT), oneValue (toEnum 2 :: Bool), oneValue (succ ()))
  print (oneValue (succ maxBound > 'a'), oneValue (pred minBound > 'a'))
