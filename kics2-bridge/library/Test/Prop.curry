--- Properties in the notation of CurryCheck. No test data is generated here:
--- a property applied to arguments evaluates to the outcome of that one test.
module Test.Prop
  ( Prop, (-=-), (<~>), (~>), (<~), (<~~>), (<=>), (#), (#<), (#>)
  , is, isAlways, isEventually, always, eventually, uniquely
  , failing, successful, deterministic, (==>), for, forAll
  , label, classify, trivial, collect, collectAs, solutionOf, valuesOf
  , PropIO, returns, sameReturns, toError, toIOError
  ) where

import Control.Search.Unsafe (allValues)
import Data.List (nub, (\\))
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix  1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

valuesOf :: a -> [a]
valuesOf x = allValues x

solutionOf :: Data a => (a -> Bool) -> a
solutionOf p = p x &> x where x free

-- Comparing two expressions

--- Each side has one value, and they are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = relate (\xs ys -> isSingle xs && xs == ys) x y

--- The sets of values are equal; the left includes the right; the reverse.
(<~>), (~>), (<~) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = relate (\xs ys -> includes xs ys && includes ys xs) x y
x ~> y = relate includes x y
x <~ y = relate (flip includes) x y

--- The multisets of values are equal.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = relate (\xs ys -> null (xs \\ ys) && null (ys \\ xs)) x y

--- Equivalence of operations. It takes generated test data, so it stays `Undef`.
(<=>) :: a -> a -> Prop
_ <=> _ = only Undef

relate :: Show a => ([a] -> [a] -> Bool) -> a -> a -> Prop
relate holds x y = verdict (holds xs ys) [show xs, show ys]
  where
    xs = valuesOf x
    ys = valuesOf y

includes :: Eq a => [a] -> [a] -> Bool
includes xs ys = all (`elem` xs) ys

-- The values of one expression

--- There are exactly, fewer than, more than so many different values.
(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
x # n = examine (\xs -> length (take (n + 1) (nub xs)) == n) x
x #< n = examine (\xs -> length (take n (nub xs)) < n) x
x #> n = examine (\xs -> length (take (n + 1) (nub xs)) > n) x

is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is x p = examine (\xs -> isSingle xs && all p xs) x
isAlways x p = examine (all p) x
isEventually x p = examine (any p) x

always, eventually, uniquely :: Bool -> Prop
always b = isAlways b id
eventually b = isEventually b id
uniquely b = is b id

failing, successful, deterministic :: Show a => a -> Prop
failing x = examine null x
successful x = examine (not . null) x
deterministic x = examine isSingle x

examine :: Show a => ([a] -> Bool) -> a -> Prop
examine holds x = let xs = valuesOf x in verdict (holds xs) (map show (take 10 xs))

isSingle :: [a] -> Bool
isSingle xs = length (take 2 xs) == 1

verdict :: Bool -> [String] -> Prop
verdict holds shown = only (if holds then Ok else Falsified shown)

only :: Result -> Prop
only result = Prop [Test result [] []]

-- Combining and labelling

(==>) :: Bool -> Prop -> Prop
condition ==> prop = if or (valuesOf condition) then prop else only Undef

for :: Show a => a -> (a -> Prop) -> Prop
for x prop = forAll (valuesOf x) prop

forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs prop = Prop
  [ Test result (show x : arguments) labels
  | x <- xs, Test result arguments labels <- tests (prop x) ]

label :: String -> Prop -> Prop
label text prop = Prop
  [ Test result arguments (text : labels)
  | Test result arguments labels <- tests prop ]

classify :: Bool -> String -> Prop -> Prop
classify applies text prop = if applies then label text prop else prop

trivial :: Bool -> Prop -> Prop
trivial applies prop = classify applies "trivial" prop

collect :: Show a => a -> Prop -> Prop
collect x prop = label (show x) prop

collectAs :: Show a => String -> a -> Prop -> Prop
collectAs text x prop = label (text ++ ": " ++ show x) prop

tests :: Prop -> [Test]
tests (Prop ts) = ts

-- Properties of IO actions

returns :: (Eq a, Show a) => IO a -> a -> PropIO
returns action expected = sameReturns action (return expected)

sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
sameReturns first second = PropIO $ \_ name -> do
  x <- first
  y <- second
  return $ if x == y then Nothing
           else Just (name ++ ": " ++ show x ++ " differs from " ++ show y)

toError :: a -> PropIO
toError x = toIOError (return $!! x)

toIOError :: IO a -> PropIO
toIOError action = PropIO $ \_ name ->
  (action >> return (Just (name ++ ": no error"))) `catch` \_ -> return Nothing
