--- The standard Prelude of Curry.
--- README.md beside this file describes the external operations.
module Prelude
  ( -- Types
    Bool (..), Char, Int, Float, String, Ordering (..), Maybe (..), Either (..)
  , IO, IOError (..), FilePath, ShowS, ReadS, Success, DET
    -- Classes
  , Data (..), Eq (..), Ord (..), Show (..), Read (..), Bounded (..), Enum (..)
  , Num (..), Fractional (..), Real (..), Integral (..), RealFrac (..)
  , Floating (..), Monoid (..), Functor (..), Applicative (..)
  , Alternative (..), Monad (..), MonadFail (..)
    -- Functions and evaluation
  , id, const, asTypeOf, (.), flip, ($), until, curry, uncurry, apply
  , seq, ($!), ($!!), ($#), ($##), ensureNotFree, ensureSpine
  , normalForm, groundNormalForm, error, PEVAL
    -- Booleans, pairs and sums
  , (&&), (||), not, otherwise, ifThenElse, fst, snd, maybe, either
    -- Logic programming
  , (?), anyOf, failed, unknown, (/==), (=:=), (=:<=), (=:<<=), constrEq
  , (&), (&>), cond, solve, doSolve, success
    -- Numbers
  , even, odd, (^), fromIntegral, realToFrac
    -- Lists
  , head, tail, null, (++), length, (!!), map, filter, foldl, foldl1, foldr
  , foldr1, concat, concatMap, reverse, and, or, any, all, elem, notElem
  , lookup, iterate, repeat, replicate, take, drop, splitAt, takeWhile
  , dropWhile, span, break, zip, zip3, zipWith, zipWith3, unzip, unzip3
    -- Characters and text
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit
  , isOctDigit, isHexDigit, isSpace, eqString, lines, unlines, words, unwords
  , shows, showChar, showString, showParen, showTuple
  , reads, read, readParen, lex
    -- Monads and IO
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
  , getChar, getLine, putChar, putStr, putStrLn, print
  , readFile, writeFile, appendFile, userError, ioError, catch
  ) where

infixr 9 .
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

------------------------------------------------------------------------------
-- Types

external data Char
external data Int
external data Float
external data IO _

data Bool = False | True
  deriving (Eq, Ord, Show, Read)

data Ordering = LT | EQ | GT
  deriving (Eq, Ord, Show, Read)

data Maybe a = Nothing | Just a
  deriving (Eq, Ord, Show, Read)

data Either a b = Left a | Right b
  deriving (Eq, Ord, Show, Read)

data IOError
  = IOError String
  | UserError String
  | FailError String
  | NondetError String
  deriving Eq

type String = [Char]
type FilePath = String
type ShowS = String -> String
type ReadS a = String -> [(a, String)]
type Success = Bool

--- Marks a result type: the preprocessor keeps one value of such an operation.
type DET a = a

------------------------------------------------------------------------------
-- Functions and evaluation

id :: a -> a
id x = x

const :: a -> b -> a
const x _ = x

asTypeOf :: a -> a -> a
asTypeOf x _ = x

(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g = \x -> f (g x)

flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

($) :: (a -> b) -> a -> b
f $ x = f x

until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

apply :: (a -> b) -> a -> b
apply external

seq :: a -> b -> b
seq x y = const y $! x

($!), ($!!), ($##) :: (a -> b) -> a -> b
($!), ($!!), ($##) external

($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

ensureNotFree :: a -> a
ensureNotFree external

ensureSpine :: [a] -> [a]
ensureSpine list = case ensureNotFree list of
  []     -> []
  x : xs -> x : ensureSpine xs

normalForm :: a -> a
normalForm x = id $!! x

groundNormalForm :: a -> a
groundNormalForm x = id $## x

error :: String -> a
error message = prim_error $## message

prim_error :: String -> a
prim_error external

--- Marks an expression for a partial evaluator.
PEVAL :: a -> a
PEVAL x = x

------------------------------------------------------------------------------
-- Booleans, pairs and sums

(&&) :: Bool -> Bool -> Bool
True  && b = b
False && _ = False

(||) :: Bool -> Bool -> Bool
True  || _ = True
False || b = b

not :: Bool -> Bool
not True  = False
not False = True

otherwise :: Bool
otherwise = True

ifThenElse :: Bool -> a -> a -> a
ifThenElse b x y = if b then x else y

fst :: (a, b) -> a
fst (x, _) = x

snd :: (a, b) -> b
snd (_, y) = y

maybe :: b -> (a -> b) -> Maybe a -> b
maybe none _ Nothing  = none
maybe _    f (Just x) = f x

either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x)  = f x
either _ g (Right y) = g y

------------------------------------------------------------------------------
-- Logic programming

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

anyOf :: [a] -> a
anyOf (x : xs) = x ? anyOf xs

failed :: a
failed external

unknown :: Data a => a
unknown = x where x free

(=:=), (=:<=), (=:<<=) :: Data a => a -> a -> Bool
x =:= y = constrEq x y
pattern =:<= x = nonstrictEq pattern x
pattern =:<<= x = nonstrictEq pattern x

constrEq, nonstrictEq :: a -> a -> Bool
constrEq, nonstrictEq external

(&) :: Bool -> Bool -> Bool
(&) external

(&>) :: Bool -> a -> a
True &> x = x

cond :: Bool -> a -> a
cond external

solve :: Bool -> Bool
solve True = True

doSolve :: Bool -> IO ()
doSolve True = returnIO ()

success :: Bool
success = True

--- Types whose values can be compared by structure and guessed.
class Data a where
  (===) :: a -> a -> Bool
  aValue :: a

(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

-- The front end calls these three `===` with no arguments.
instance Data Int where
  (===) = eqInt
  aValue = 0 ? anyNonZeroFrom 1

instance Data Char where
  (===) = eqChar
  aValue = anyOf [minBound .. maxBound]

instance Data Float where
  (===) = eqFloat
  aValue = unknown

-- Alternates the signs, so that a depth-first search reaches every integer.
anyNonZeroFrom :: Int -> Int
anyNonZeroFrom n = n ? negate n ? anyNonZeroFrom (n + 1)

instance Data a => Data [a] where
  []       === []       = True
  []       === (_ : _)  = False
  (_ : _)  === []       = False
  (x : xs) === (y : ys) = x === y && xs === ys
  aValue = [] ? aValue : aValue

instance Data () where
  () === () = True
  aValue = ()

instance (Data a, Data b) => Data (a, b) where
  (a1, b1) === (a2, b2) = a1 === a2 && b1 === b2
  aValue = (aValue, aValue)

instance (Data a, Data b, Data c) => Data (a, b, c) where
  (a1, b1, c1) === (a2, b2, c2) =
    a1 === a2 && b1 === b2 && c1 === c2
  aValue = (aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d) => Data (a, b, c, d) where
  (a1, b1, c1, d1) === (a2, b2, c2, d2) =
    a1 === a2 && b1 === b2 && c1 === c2 && d1 === d2
  aValue = (aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e) => Data (a, b, c, d, e) where
  (a1, b1, c1, d1, e1) === (a2, b2, c2, d2, e2) =
    a1 === a2 && b1 === b2 && c1 === c2 && d1 === d2
      && e1 === e2
  aValue = (aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f)
  => Data (a, b, c, d, e, f) where
  (a1, b1, c1, d1, e1, f1) === (a2, b2, c2, d2, e2, f2) =
    a1 === a2 && b1 === b2 && c1 === c2 && d1 === d2
      && e1 === e2 && f1 === f2
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f, Data g)
  => Data (a, b, c, d, e, f, g) where
  (a1, b1, c1, d1, e1, f1, g1) === (a2, b2, c2, d2, e2, f2, g2) =
    a1 === a2 && b1 === b2 && c1 === c2 && d1 === d2
      && e1 === e2 && f1 === f2 && g1 === g2
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue, aValue)

------------------------------------------------------------------------------
-- Equality

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

-- The front end calls these three `==` with two arguments.
instance Eq Int where
  x == y = eqInt x y
  x /= y = not (eqInt x y)

instance Eq Char where
  x == y = eqChar x y
  x /= y = not (eqChar x y)

instance Eq Float where
  x == y = eqFloat x y

eqInt :: Int -> Int -> Bool
eqChar :: Char -> Char -> Bool
eqFloat :: Float -> Float -> Bool
eqInt, eqChar, eqFloat external

instance Eq a => Eq [a] where
  []       == []       = True
  []       == (_ : _)  = False
  (_ : _)  == []       = False
  (x : xs) == (y : ys) = x == y && xs == ys

instance Eq () where
  () == () = True

instance (Eq a, Eq b) => Eq (a, b) where
  (a1, b1) == (a2, b2) = a1 == a2 && b1 == b2

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a1, b1, c1) == (a2, b2, c2) =
    a1 == a2 && b1 == b2 && c1 == c2

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a1, b1, c1, d1) == (a2, b2, c2, d2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a1, b1, c1, d1, e1) == (a2, b2, c2, d2, e2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2
      && e1 == e2

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a1, b1, c1, d1, e1, f1) == (a2, b2, c2, d2, e2, f2) =
    a1 == a2 && b1 == b2 && c1 == c2 && d1 == d2
      && e1 == e2 && f1 == f2

------------------------------------------------------------------------------
-- Order

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (>), (<=), (>=) :: a -> a -> Bool
  min, max :: a -> a -> a

  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = x <= y && x /= y
  x > y = not (x <= y)
  x <= y = case compare x y of
    GT -> False
    _  -> True
  x >= y = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

instance Ord Int where
  compare x y = if eqInt x y then EQ else if ltEqInt x y then LT else GT
  x < y = not (ltEqInt y x)
  x > y = not (ltEqInt x y)
  x <= y = ltEqInt x y
  x >= y = ltEqInt y x
  min x y = if ltEqInt x y then x else y
  max x y = if ltEqInt y x then x else y

instance Ord Char where
  x < y = not (ltEqChar y x)
  x > y = not (ltEqChar x y)
  x <= y = ltEqChar x y
  x >= y = ltEqChar y x

instance Ord Float where
  x <= y = ltEqFloat x y

ltEqInt :: Int -> Int -> Bool
ltEqChar :: Char -> Char -> Bool
ltEqFloat :: Float -> Float -> Bool
ltEqInt, ltEqChar, ltEqFloat external

instance Ord a => Ord [a] where
  []       <= []       = True
  []       <= (_ : _)  = True
  (_ : _)  <= []       = False
  (x : xs) <= (y : ys) = x < y || x == y && xs <= ys

instance Ord () where
  () <= () = True

instance (Ord a, Ord b) => Ord (a, b) where
  (a1, b1) <= (a2, b2) = a1 < a2 || a1 == a2 && b1 <= b2

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  (a1, b1, c1) <= (a2, b2, c2) = a1 < a2 || a1 == a2 && (b1, c1) <= (b2, c2)

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  (a1, b1, c1, d1) <= (a2, b2, c2, d2) =
    a1 < a2 || a1 == a2 && (b1, c1, d1) <= (b2, c2, d2)

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  (a1, b1, c1, d1, e1) <= (a2, b2, c2, d2, e2) =
    a1 < a2 || a1 == a2 && (b1, c1, d1, e1) <= (b2, c2, d2, e2)

------------------------------------------------------------------------------
-- Bounds and enumerations

class Bounded a where
  minBound, maxBound :: a

instance Bounded Char where
  minBound = chr 0
  maxBound = chr lastCodePoint

instance Bounded Bool where
  minBound = False
  maxBound = True

instance Bounded Ordering where
  minBound = LT
  maxBound = GT

instance Bounded () where
  minBound = ()
  maxBound = ()

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d)
  => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e)
  => Bounded (a, b, c, d, e) where
  minBound = (minBound, minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound, maxBound)

class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]

  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = n : enumFrom (n + 1)
  enumFromThen n next = countBy (next - n) n
  enumFromTo n end = if n > end then [] else n : enumFromTo (n + 1) end
  enumFromThenTo n next end =
    if next >= n then countUp (next - n) n end else countDown (n - next) n end

countBy :: Int -> Int -> [Int]
countBy step n = n : countBy step (n + step)

countUp, countDown :: Int -> Int -> Int -> [Int]
countUp step n end = if n > end then [] else n : countUp step (n + step) end
countDown step n end = if n < end then [] else n : countDown step (n - step) end

instance Enum Char where
  toEnum n = chr n
  fromEnum c = ord c
  succ c | c < maxBound = chr (ord c + 1)
  pred c | c > minBound = chr (ord c - 1)
  enumFrom c = [c .. maxBound]
  enumFromThen c next = enumToBound c next

instance Enum Bool where
  toEnum n = [False, True] !! n
  fromEnum False = 0
  fromEnum True  = 1
  enumFrom b = [b .. True]
  enumFromThen b next = enumToBound b next

instance Enum Ordering where
  toEnum n = [LT, EQ, GT] !! n
  fromEnum LT = 0
  fromEnum EQ = 1
  fromEnum GT = 2
  enumFrom o = [o .. GT]
  enumFromThen o next = enumToBound o next

instance Enum () where
  toEnum n = [()] !! n
  fromEnum () = 0
  enumFrom () = [()]

enumToBound :: (Bounded a, Enum a) => a -> a -> [a]
enumToBound x next =
  [x, next .. if fromEnum next >= fromEnum x then maxBound else minBound]

------------------------------------------------------------------------------
-- Numbers

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInt :: Int -> a

  x - y = x + negate y
  negate x = 0 - x

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromFloat :: Float -> a

  x / y = x * recip y
  recip x = 1.0 / x

class (Num a, Ord a) => Real a where
  toFloat :: a -> Float

class (Real a, Enum a) => Integral a where
  div, mod, quot, rem :: a -> a -> a
  divMod, quotRem :: a -> a -> (a, a)
  toInt :: a -> Int

  div x y = fst (divMod x y)
  mod x y = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem x y = snd (quotRem x y)

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b

  truncate x = fst (properFraction x)
  round x = case properFraction x of
    (whole, part) ->
      let away = if part < 0 then whole - 1 else whole + 1
      in case compare (abs part) 0.5 of
           LT -> whole
           EQ -> if even whole then whole else away
           GT -> away
  ceiling x = case properFraction x of
    (whole, part) -> if part > 0 then whole + 1 else whole
  floor x = case properFraction x of
    (whole, part) -> if part < 0 then whole - 1 else whole

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt :: a -> a
  (**), logBase :: a -> a -> a
  sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a

  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

instance Num Int where
  x + y = plusInt x y
  x - y = minusInt x y
  x * y = timesInt x y
  negate x = minusInt 0 x
  abs x = if x >= 0 then x else negate x
  signum x = if x > 0 then 1 else if x == 0 then 0 else -1
  fromInt n = n

instance Real Int where
  toFloat n = intToFloat n

instance Integral Int where
  div x y = divInt x y
  mod x y = modInt x y
  quot x y = quotInt x y
  rem x y = remInt x y
  divMod x y = (divInt x y, modInt x y)
  quotRem x y = (quotInt x y, remInt x y)
  toInt n = n

plusInt, minusInt, timesInt :: Int -> Int -> Int
plusInt, minusInt, timesInt external

divInt, modInt, quotInt, remInt :: Int -> Int -> Int
divInt, modInt, quotInt, remInt external

instance Num Float where
  x + y = plusFloat x y
  x - y = minusFloat x y
  x * y = timesFloat x y
  negate x = negateFloat x
  abs x = if x >= 0.0 then x else negateFloat x
  signum x = if x > 0.0 then 1.0 else if x == 0.0 then 0.0 else -1.0
  fromInt n = intToFloat n

instance Fractional Float where
  x / y = divFloat x y
  fromFloat x = x

instance Real Float where
  toFloat x = x

instance RealFrac Float where
  properFraction x = (fromInt whole, x - intToFloat whole)
    where whole = prim_truncateFloat $# x
  truncate x = fromInt (prim_truncateFloat $# x)
  round x = fromInt (prim_roundFloat $# x)

instance Floating Float where
  pi = 3.141592653589793
  exp x = prim_expFloat $# x
  log x = prim_logFloat $# x
  sqrt x = prim_sqrtFloat $# x
  sin x = prim_sinFloat $# x
  cos x = prim_cosFloat $# x
  tan x = prim_tanFloat $# x
  asin x = prim_asinFloat $# x
  acos x = prim_acosFloat $# x
  atan x = prim_atanFloat $# x
  sinh x = prim_sinhFloat $# x
  cosh x = prim_coshFloat $# x
  tanh x = prim_tanhFloat $# x
  asinh x = prim_asinhFloat $# x
  acosh x = prim_acoshFloat $# x
  atanh x = prim_atanhFloat $# x

plusFloat, minusFloat, timesFloat, divFloat :: Float -> Float -> Float
plusFloat, minusFloat, timesFloat, divFloat external

negateFloat :: Float -> Float
negateFloat external

intToFloat :: Int -> Float
intToFloat external

prim_truncateFloat, prim_roundFloat :: Float -> Int
prim_truncateFloat, prim_roundFloat external

prim_expFloat, prim_logFloat, prim_sqrtFloat :: Float -> Float
prim_expFloat, prim_logFloat, prim_sqrtFloat external

prim_sinFloat, prim_cosFloat, prim_tanFloat :: Float -> Float
prim_sinFloat, prim_cosFloat, prim_tanFloat external

prim_asinFloat, prim_acosFloat, prim_atanFloat :: Float -> Float
prim_asinFloat, prim_acosFloat, prim_atanFloat external

prim_sinhFloat, prim_coshFloat, prim_tanhFloat :: Float -> Float
prim_sinhFloat, prim_coshFloat, prim_tanhFloat external

prim_asinhFloat, prim_acoshFloat, prim_atanhFloat :: Float -> Float
prim_asinhFloat, prim_acoshFloat, prim_atanhFloat external

even, odd :: Integral a => a -> Bool
even n = n `rem` 2 == 0
odd n = not (even n)

(^) :: (Num a, Integral b) => a -> b -> a
x ^ n
  | n < 0     = error "Negative exponent"
  | n == 0    = 1
  | n == 1    = x
  | even n    = (x * x) ^ (n `quot` 2)
  | otherwise = (x * x) ^ (n `quot` 2) * x

fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

------------------------------------------------------------------------------
-- Lists

head :: [a] -> a
head (x : _) = x

tail :: [a] -> [a]
tail (_ : xs) = xs

null :: [a] -> Bool
null []      = True
null (_ : _) = False

(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : xs ++ ys

length :: [a] -> Int
length []       = 0
length (_ : xs) = 1 + length xs

(!!) :: [a] -> Int -> a
(x : xs) !! n
  | n == 0 = x
  | n > 0  = xs !! (n - 1)

map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

filter :: (a -> Bool) -> [a] -> [a]
filter _ []       = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ acc []       = acc
foldl f acc (x : xs) = foldl f (f acc x) xs

foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ end []       = end
foldr f end (x : xs) = f x (foldr f end xs)

foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 _ [x]              = x
foldr1 f (x : xs@(_ : _)) = f x (foldr1 f xs)

concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

reverse :: [a] -> [a]
reverse xs = reverseOnto [] xs

reverseOnto :: [a] -> [a] -> [a]
reverseOnto acc []       = acc
reverseOnto acc (x : xs) = reverseOnto (x : acc) xs

and, or :: [Bool] -> Bool
and []       = True
and (b : bs) = b && and bs
or []       = False
or (b : bs) = b || or bs

any, all :: (a -> Bool) -> [a] -> Bool
any _ []       = False
any p (x : xs) = p x || any p xs
all _ []       = True
all p (x : xs) = p x && all p xs

elem, notElem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _   []              = Nothing
lookup key ((k, v) : rest) = if key == k then Just v else lookup key rest

iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

repeat :: a -> [a]
repeat x = x : repeat x

replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

take :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else fcase list of
  []     -> []
  x : xs -> x : take (n - 1) xs

drop :: Int -> [a] -> [a]
drop n list = if n <= 0 then list else fcase list of
  []     -> []
  _ : xs -> drop (n - 1) xs

splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = if n <= 0 then ([], list) else fcase list of
  []     -> ([], [])
  x : xs -> let rest = splitAt (n - 1) xs in (x : fst rest, snd rest)

takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ []       = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ []       = []
dropWhile p (x : xs) = if p x then dropWhile p xs else x : xs

span :: (a -> Bool) -> [a] -> ([a], [a])
span _ []       = ([], [])
span p (x : xs) =
  if p x then let rest = span p xs in (x : fst rest, snd rest)
         else ([], x : xs)

break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (\x -> not (p x)) xs

zip :: [a] -> [b] -> [(a, b)]
zip []       _        = []
zip (_ : _)  []       = []
zip (x : xs) (y : ys) = (x, y) : zip xs ys

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 []       _        _        = []
zip3 (_ : _)  []       _        = []
zip3 (_ : _)  (_ : _)  []       = []
zip3 (x : xs) (y : ys) (z : zs) = (x, y, z) : zip3 xs ys zs

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

unzip :: [(a, b)] -> ([a], [b])
unzip []               = ([], [])
unzip ((x, y) : pairs) = let rest = unzip pairs in (x : fst rest, y : snd rest)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                    = ([], [], [])
unzip3 ((x, y, z) : triples) = (x : xs, y : ys, z : zs)
  where (xs, ys, zs) = unzip3 triples

------------------------------------------------------------------------------
-- Characters and text

ord :: Char -> Int
ord external

--- A number outside Unicode gives the nearest character.
chr :: Int -> Char
chr n = prim_chr $# max 0 (min n lastCodePoint)

prim_chr :: Int -> Char
prim_chr external

lastCodePoint :: Int
lastCodePoint = 0x10FFFF

isUpper, isLower, isAlpha, isDigit, isAlphaNum :: Char -> Bool
isUpper c = c >= 'A' && c <= 'Z'
isLower c = c >= 'a' && c <= 'z'
isAlpha c = isUpper c || isLower c
isDigit c = c >= '0' && c <= '9'
isAlphaNum c = isAlpha c || isDigit c

isBinDigit, isOctDigit, isHexDigit, isSpace :: Char -> Bool
isBinDigit c = c == '0' || c == '1'
isOctDigit c = c >= '0' && c <= '7'
isHexDigit c = isDigit c || c >= 'A' && c <= 'F' || c >= 'a' && c <= 'f'
isSpace c = if c <= '~' then c == ' ' || c >= '\t' && c <= '\r'
                        else c `elem` "\160\5760\6158\8192\8239\8287\12288"

eqString :: String -> String -> Bool
eqString s t = s == t

lines :: String -> [String]
lines []           = []
lines text@(_ : _) = line : lines (drop 1 rest)
  where (line, rest) = break (== '\n') text

unlines :: [String] -> String
unlines []       = []
unlines (l : ls) = l ++ '\n' : unlines ls

words :: String -> [String]
words text = case dropWhile isSpace text of
  []    -> []
  start -> let (word, rest) = break isSpace start in word : words rest

unwords :: [String] -> String
unwords []               = []
unwords [w]              = w
unwords (w : ws@(_ : _)) = w ++ ' ' : unwords ws

------------------------------------------------------------------------------
-- Showing

class Show a where
  show :: a -> String
  showsPrec :: Int -> a -> ShowS
  showList :: [a] -> ShowS

  show x = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs = showSequence '[' ']' (map shows xs)

shows :: Show a => a -> ShowS
shows x = showsPrec 0 x

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString s rest = s ++ rest

showParen :: Bool -> ShowS -> ShowS
showParen needed s rest = if needed then '(' : s (')' : rest) else s rest

showTuple :: [ShowS] -> ShowS
showTuple components = showSequence '(' ')' components

showSequence :: Char -> Char -> [ShowS] -> ShowS
showSequence open close items rest = open : separated items
  where
    separated []       = close : rest
    separated (s : ss) = s (if null ss then close : rest else ',' : separated ss)

instance Show Int where
  showsPrec d n = showNumber d (prim_showIntLiteral $# n)

instance Show Float where
  showsPrec d x = showNumber d (prim_showFloatLiteral $# x)

showNumber :: Int -> String -> ShowS
showNumber d digits = showParen (d > 6 && head digits == '-') (showString digits)

instance Show Char where
  showsPrec _ c = showString (prim_showCharLiteral $# c)
  showList s = showString (prim_showStringLiteral $## s)

prim_showIntLiteral :: Int -> String
prim_showFloatLiteral :: Float -> String
prim_showCharLiteral :: Char -> String
prim_showStringLiteral :: String -> String
prim_showIntLiteral, prim_showFloatLiteral external
prim_showCharLiteral, prim_showStringLiteral external

instance Show IOError where
  show (IOError s)     = "i/o error: " ++ s
  show (UserError s)   = "user error: " ++ s
  show (FailError s)   = "fail error: " ++ s
  show (NondetError s) = "nondet error: " ++ s

instance Show a => Show [a] where
  showsPrec _ xs = showList xs

instance Show () where
  showsPrec _ () = showString "()"

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = showTuple [shows a, shows b]

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = showTuple [shows a, shows b, shows c]

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showTuple [shows a, shows b, shows c, shows d]

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) =
    showTuple [shows a, shows b, shows c, shows d, shows e]

instance (Show a, Show b, Show c, Show d, Show e, Show f)
  => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) =
    showTuple [shows a, shows b, shows c, shows d, shows e, shows f]

------------------------------------------------------------------------------
-- Reading

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]

  readList = readBracketed

reads :: Read a => ReadS a
reads s = readsPrec 0 s

--- Has no value unless the whole text has exactly one reading.
read :: Read a => String -> a
read s = case [x | (x, rest) <- reads s, all isSpace rest] of
  [x] -> x

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inner s = if needed then enclosed else inner s ++ enclosed
  where enclosed = (symbol '(' `before` readParen False inner) `closedBy` ')' $ s

-- The few parser combinators that the instances need.

symbol :: Char -> String -> [String]
symbol c s = case dropWhile isSpace s of
  []       -> []
  d : rest -> if c == d then [rest] else []

before :: (String -> [String]) -> ReadS a -> ReadS a
before skip p s = concatMap p (skip s)

closedBy :: ReadS a -> Char -> ReadS a
closedBy p c s = concatMap (\(x, t) -> map (\u -> (x, u)) (symbol c t)) (p s)

andThen :: ReadS a -> (a -> ReadS b) -> ReadS b
andThen p next s = concatMap (uncurry next) (p s)

yield :: a -> ReadS a
yield x s = [(x, s)]

-- Reads the symbol and one more argument for the function.
andAfter :: Read a => Char -> ReadS (a -> b) -> ReadS b
andAfter c p =
  p `andThen` \f -> (symbol c `before` reads) `andThen` \x -> yield (f x)

comma :: Read a => ReadS (a -> b) -> ReadS b
comma p = andAfter ',' p

opening :: Read a => (a -> b) -> ReadS b
opening constructor = andAfter '(' (yield constructor)

readTuple :: ReadS a -> ReadS a
readTuple components = readParen False (components `closedBy` ')')

readBracketed :: Read a => ReadS [a]
readBracketed = readParen False (symbol '[' `before` \s -> end s ++ elements s)
  where
    end = yield [] `closedBy` ']'
    elements = reads `andThen` \x -> more `andThen` \xs -> yield (x : xs)
    more s = end s ++ (symbol ',' `before` elements) s

-- The next token, if all of it is a literal.
readLiteral :: ReadS a -> ReadS a
readLiteral literal = lex `andThen` \token -> case literal $## token of
  [(x, [])] -> yield x
  _         -> const []

readSigned :: Num a => ReadS a -> ReadS a
readSigned literal = readParen False (\s -> unsigned s ++ negative s)
  where
    unsigned = readLiteral literal
    negative = (symbol '-' `before` unsigned) `andThen` \x -> yield (negate x)

instance Read Int where
  readsPrec _ = readSigned prim_readNatLiteral

instance Read Float where
  readsPrec _ = readSigned readUnsignedFloat

readUnsignedFloat :: ReadS Float
readUnsignedFloat s = case prim_readFloatLiteral s of
  []     -> (prim_readNatLiteral `andThen` \n -> yield (intToFloat n)) s
  floats -> floats

instance Read Char where
  readsPrec _ = readParen False (readLiteral prim_readCharLiteral)
  readList s =
    readParen False (readLiteral prim_readStringLiteral) s ++ readBracketed s

prim_readNatLiteral :: ReadS Int
prim_readFloatLiteral :: ReadS Float
prim_readCharLiteral :: ReadS Char
prim_readStringLiteral :: ReadS String
prim_readNatLiteral, prim_readFloatLiteral external
prim_readCharLiteral, prim_readStringLiteral external

instance Read a => Read [a] where
  readsPrec _ = readList

instance Read () where
  readsPrec _ = readTuple (symbol '(' `before` yield ())

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readTuple (comma (opening (,)))

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readTuple (comma (comma (opening (,,))))

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readTuple (comma (comma (comma (opening (,,,)))))

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ =
    readTuple (comma (comma (comma (comma (opening (,,,,))))))

instance (Read a, Read b, Read c, Read d, Read e, Read f)
  => Read (a, b, c, d, e, f) where
  readsPrec _ =
    readTuple (comma (comma (comma (comma (comma (opening (,,,,,)))))))

--- Splits off the first token, after any white space.
lex :: ReadS String
lex text = case dropWhile isSpace text of
  [] -> [("", "")]
  c : s
    | c == '"'               -> lexQuoted c s `prefixedBy` [c]
    | c == '\''              -> filter isCharacter (lexQuoted c s `prefixedBy` [c])
    | c `elem` ",;()[]{}_`"  -> [([c], s)]
    | isOperator c           -> [span isOperator (c : s)]
    | isAlpha c              -> [span isNamePart (c : s)]
    | isDigit c              -> lexNumber (c : s)
    | otherwise              -> []
  where
    isCharacter (token, _) = not (null (prim_readCharLiteral $## token))
    isOperator c = c `elem` "!@#$%&*+./<=>?\\^|:-~"
    isNamePart c = isAlphaNum c || c == '_' || c == '\''

prefixedBy :: [(String, String)] -> String -> [(String, String)]
prefixedBy tokens start = map (\(token, rest) -> (start ++ token, rest)) tokens

lexQuoted :: Char -> ReadS String
lexQuoted _     []      = []
lexQuoted quote (c : s)
  | c == quote = [([c], s)]
  | c == '\\'  = lexQuoted quote (drop 1 s) `prefixedBy` (c : take 1 s)
  | otherwise  = lexQuoted quote s `prefixedBy` [c]

lexNumber :: ReadS String
lexNumber s = [(whole ++ fraction ++ power, rest)]
  where
    (whole, afterWhole) = span isDigit s
    (fraction, afterFraction) = digitsAfter ["."] afterWhole
    (power, rest) = digitsAfter ["e", "E", "e-", "E-", "e+", "E+"] afterFraction
    digitsAfter []             t = ("", t)
    digitsAfter (mark : marks) t =
      let (start, u) = splitAt (length mark) t
          (digits, v) = span isDigit u
      in if start == mark && not (null digits) then (mark ++ digits, v)
                                               else digitsAfter marks t

------------------------------------------------------------------------------
-- Monoids

class Monoid a where
  mempty :: a
  mappend :: a -> a -> a
  mconcat :: [a] -> a

  mconcat xs = foldr mappend mempty xs

instance Monoid [a] where
  mempty = []
  mappend xs ys = xs ++ ys
  mconcat xss = concat xss

instance Monoid Ordering where
  mempty = EQ
  mappend LT _    = LT
  mappend EQ next = next
  mappend GT _    = GT

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing
  mappend Nothing  m        = m
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid a => Monoid (IO a) where
  mempty = returnIO mempty
  mappend m n = liftA2 mappend m n

instance Monoid () where
  mempty = ()
  mappend _ _ = ()
  mconcat _ = ()

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a1, b1) (a2, b2) = (mappend a1 a2, mappend b1 b2)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a1, b1, c1) (a2, b2, c2) =
    (mappend a1 a2, mappend b1 b2, mappend c1 c2)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a1, b1, c1, d1) (a2, b2, c2, d2) =
    (mappend a1 a2, mappend b1 b2, mappend c1 c2, mappend d1 d2)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e)
  => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a1, b1, c1, d1, e1) (a2, b2, c2, d2, e2) =
    (mappend a1 a2, mappend b1 b2, mappend c1 c2, mappend d1 d2, mappend e1 e2)

------------------------------------------------------------------------------
-- Functors and monads

class Functor f where
  fmap :: (a -> b) -> f a -> f b
  (<$) :: a -> f b -> f a

  x <$ m = fmap (const x) m

class Functor f => Applicative f where
  pure :: a -> f a
  (<*>) :: f (a -> b) -> f a -> f b
  (*>) :: f a -> f b -> f b
  (<*) :: f a -> f b -> f a
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c

  m <*> n = liftA2 id m n
  m *> n = (id <$ m) <*> n
  m <* n = liftA2 const m n
  liftA2 f m n = fmap f m <*> n

class Applicative f => Alternative f where
  empty :: f a
  (<|>) :: f a -> f a -> f a
  some, many :: f a -> f [a]

  some m = oneOrMore
    where oneOrMore = fmap (:) m <*> (oneOrMore <|> pure [])
  many m = anyNumber
    where anyNumber = (fmap (:) m <*> anyNumber) <|> pure []

class Applicative m => Monad m where
  (>>=) :: m a -> (a -> m b) -> m b
  (>>) :: m a -> m b -> m b
  return :: a -> m a

  m >> n = m >>= \_ -> n
  return x = pure x

class Monad m => MonadFail m where
  fail :: String -> m a

(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> n >>= \x -> return (f x)

liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

sequence :: Monad m => [m a] -> m [a]
sequence ms = mapM id ms

sequence_ :: Monad m => [m a] -> m ()
sequence_ ms = mapM_ id ms

mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = f x >>= \y -> mapM f xs >>= \ys -> return (y : ys)

mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = concatMap (\f -> map f xs) fs

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Nothing <*> _ = Nothing
  Just f  <*> m = fmap f m

instance Alternative Maybe where
  empty = Nothing
  Nothing <|> m = m
  Just x  <|> _ = Just x

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x  >>= f = f x

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  Left e  <*> _ = Left e
  Right f <*> m = fmap f m

instance Monad (Either e) where
  Left e  >>= _ = Left e
  Right x >>= f = f x

instance Functor ((->) r) where
  fmap f g r = f (g r)

instance Applicative ((->) r) where
  pure x _ = x
  (<*>) f g r = f r (g r)

instance Monad ((->) r) where
  (>>=) f next r = next (f r) r

------------------------------------------------------------------------------
-- Input and output

instance Functor IO where
  fmap f m = bindIO m (\x -> returnIO (f x))

instance Applicative IO where
  pure x = returnIO x
  m <*> n = bindIO m (\f -> fmap f n)
  m *> n = bindIO m (\_ -> n)

instance Alternative IO where
  empty = fail "mzero"
  m <|> n = catch m (\_ -> n)

instance Monad IO where
  m >>= f = bindIO m f
  m >> n = bindIO m (\_ -> n)
  return x = returnIO x

instance MonadFail IO where
  fail message = ioError (userError message)

returnIO :: a -> IO a
returnIO external

bindIO :: IO a -> (a -> IO b) -> IO b
bindIO external

getChar :: IO Char
getChar external

getLine :: IO String
getLine = do
  c <- getChar
  if c == '\n' then return [] else fmap (c :) getLine

putChar :: Char -> IO ()
putChar c = prim_putChar $# c

prim_putChar :: Char -> IO ()
prim_putChar external

putStr :: String -> IO ()
putStr []       = return ()
putStr (c : cs) = putChar c >> putStr cs

putStrLn :: String -> IO ()
putStrLn s = putStr s >> putChar '\n'

print :: Show a => a -> IO ()
print x = putStrLn (show x)

readFile :: FilePath -> IO String
readFile path = prim_readFile $## path

prim_readFile :: FilePath -> IO String
prim_readFile external

writeFile, appendFile :: FilePath -> String -> IO ()
writeFile path text = (prim_writeFile $## path) $## text
appendFile path text = (prim_appendFile $## path) $## text

prim_writeFile, prim_appendFile :: FilePath -> String -> IO ()
prim_writeFile, prim_appendFile external

userError :: String -> IOError
userError message = UserError message

ioError :: IOError -> IO a
ioError e = prim_ioError $## e

prim_ioError :: IOError -> IO a
prim_ioError external

catch :: IO a -> (IOError -> IO a) -> IO a
catch external
