-- What the preprocessor may assume of any Prelude. An operation that has a
-- signature here and no rules is deterministic.
module Prelude where

infixr 9 .
infixl 9 !!
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

data Int deriving (Eq, Ord, Show, Read)
data Float deriving (Eq, Ord, Show, Read)
data Char deriving (Eq, Ord, Show, Read)
data Bool = False | True deriving (Eq, Ord, Show, Read)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read)
data Either a b = Left a | Right b deriving (Eq, Ord, Show)
data IO a
data IOError = IOError String | UserError String | FailError String | NondetError String
type String = [Char]
type FilePath = String
type ShowS = String -> String
type ReadS a = String -> [(a, String)]
type Success = Bool
type DET a = a

class Data a where
  (===) :: a -> a -> Bool
class Eq a where
  (==), (/=) :: a -> a -> Bool
class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (>), (<=), (>=) :: a -> a -> Bool
  min, max :: a -> a -> a
class Show a where
  show :: a -> String
class Read a
class Bounded a where
  minBound, maxBound :: a
class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromTo :: a -> a -> [a]
class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt :: Int -> a
class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromFloat :: Float -> a
class (Num a, Ord a) => Real a where
  toFloat :: a -> Float
class (Real a, Enum a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem :: a -> a -> (a, a)
  toInt :: a -> Int
class (Real a, Fractional a) => RealFrac a where
  truncate, round, ceiling, floor :: Integral b => a -> b
class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt, sin, cos, tan :: a -> a
  (**) :: a -> a -> a
class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a
class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a
class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

anyOf :: [a] -> a
anyOf (x : xs) = x ? anyOf xs

unknown :: Data a => a
unknown = _

(/==), (=:=) :: Data a => a -> a -> Bool
(&&), (||), (&) :: Bool -> Bool -> Bool
(&>) :: Bool -> a -> a
not :: Bool -> Bool
otherwise, success :: Bool
even, odd :: Integral a => a -> Bool
fromIntegral :: (Integral a, Num b) => a -> b
(^) :: (Num a, Integral b) => a -> b -> a
(<$>) :: Functor f => (a -> b) -> f a -> f b
(=<<) :: Monad m => (a -> m b) -> m a -> m b
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()

($), ($!), ($!!) :: (a -> b) -> a -> b
seq :: a -> b -> b
(.) :: (b -> c) -> (a -> b) -> a -> c
id :: a -> a
const :: a -> b -> a
flip :: (a -> b -> c) -> b -> a -> c
curry :: ((a, b) -> c) -> a -> b -> c
uncurry :: (a -> b -> c) -> (a, b) -> c
until :: (a -> Bool) -> (a -> a) -> a -> a
maybe :: b -> (a -> b) -> Maybe a -> b
either :: (a -> c) -> (b -> c) -> Either a b -> c
fst :: (a, b) -> a
snd :: (a, b) -> b
failed :: a
error :: String -> a

head :: [a] -> a
tail, reverse :: [a] -> [a]
null :: [a] -> Bool
length :: [a] -> Int
(++) :: [a] -> [a] -> [a]
(!!) :: [a] -> Int -> a
map :: (a -> b) -> [a] -> [b]
foldl :: (a -> b -> a) -> a -> [b] -> a
foldr :: (a -> b -> b) -> b -> [a] -> b
foldl1, foldr1 :: (a -> a -> a) -> [a] -> a
filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
span, break :: (a -> Bool) -> [a] -> ([a], [a])
take, drop :: Int -> [a] -> [a]
splitAt :: Int -> [a] -> ([a], [a])
zip :: [a] -> [b] -> [(a, b)]
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
unzip :: [(a, b)] -> ([a], [b])
concat :: [[a]] -> [a]
concatMap :: (a -> [b]) -> [a] -> [b]
iterate :: (a -> a) -> a -> [a]
repeat :: a -> [a]
replicate :: Int -> a -> [a]
and, or :: [Bool] -> Bool
any, all :: (a -> Bool) -> [a] -> Bool
elem, notElem :: Eq a => a -> [a] -> Bool
lookup :: Eq a => a -> [(a, b)] -> Maybe b

isUpper, isLower, isAlpha, isDigit, isAlphaNum, isSpace :: Char -> Bool
ord :: Char -> Int
chr :: Int -> Char
lines, words :: String -> [String]
unlines, unwords :: [String] -> String
read :: Read a => String -> a

getChar :: IO Char
getLine :: IO String
putChar :: Char -> IO ()
putStr, putStrLn :: String -> IO ()
print :: Show a => a -> IO ()
readFile :: FilePath -> IO String
writeFile, appendFile :: FilePath -> String -> IO ()
