--- Properties in the notation of CurryCheck. A property applied to arguments evaluates to the
--- outcomes of its tests; `curry-pact test` chooses the arguments.
---
--- `curry-pact test` also puts this module in the place of any other `Test.Prop`, so it uses
--- nothing but the Prelude and the one primitive of search.
module Test.Prop
  ( Prop, (-=-), (<~>), (~>), (<~), (<~~>), (<=>), (#), (#<), (#>)
  , is, isAlways, isEventually, always, eventually, uniquely
  , failing, successful, deterministic, (==>), for, forAll
  , label, classify, trivial, collect, collectAs, solutionOf, valuesOf
  , PropIO, returns, sameReturns, toError, toIOError
  ) where

import Control.Search.Internal (encapsulate)
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix  1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

valuesOf :: a -> [a]
valuesOf x = encapsulate (const x) ()

solutionOf :: Data a => (a -> Bool) -> a
solutionOf p = p x &> x where x free

-- Comparing two expressions. A value of the left one is always the left operand of `==`.

--- Each side has one value, and they are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = relate (\xs ys -> isSingle xs && isSingle ys && head xs == head ys) x y

--- The sets of values are equal; the left includes the right; the reverse.
(<~>), (~>), (<~) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = relate (\xs ys -> isIncluded xs ys && includes xs ys) x y
x ~> y = relate includes x y
x <~ y = relate isIncluded x y

--- The multisets of values are equal.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = relate isPermutation x y

--- Equivalence of two operations. It takes generated arguments, so on its own it tests nothing.
(<=>) :: a -> a -> Prop
_ <=> _ = discarded

relate :: Show a => ([a] -> [a] -> Bool) -> a -> a -> Prop
relate holds x y = verdict (holds xs ys) [showValues xs, showValues ys]
  where
    xs = valuesOf x
    ys = valuesOf y

includes, isIncluded, isPermutation :: Eq a => [a] -> [a] -> Bool
includes xs ys = all (\y -> any (== y) xs) ys
isIncluded xs ys = all (\x -> any (x ==) ys) xs
isPermutation []       ys = null ys
isPermutation (x : xs) ys = case break (x ==) ys of
  (before, _ : after) -> isPermutation xs (before ++ after)
  _                   -> False

-- The values of one expression

--- There are exactly, fewer than, more than so many different values.
(#), (#<), (#>) :: (Eq a, Show a) => a -> Int -> Prop
x # n = examine (\xs -> countDifferent (n + 1) xs == n) x
x #< n = examine (\xs -> countDifferent n xs < n) x
x #> n = examine (\xs -> countDifferent (n + 1) xs > n) x

--- It stops counting at the limit.
countDifferent :: Eq a => Int -> [a] -> Int
countDifferent limit values = if limit <= 0 then 0 else case values of
  []     -> 0
  x : xs -> 1 + countDifferent (limit - 1) (filter (/= x) xs)

--- The only value, each value, some value satisfies the predicate.
is, isAlways, isEventually :: Show a => a -> (a -> Bool) -> Prop
is x p = examine (\xs -> isSingle xs && all p xs) x
isAlways x p = examine (all p) x
isEventually x p = examine (any p) x

always, eventually, uniquely :: Bool -> Prop
always b = isAlways b id
eventually b = isEventually b id
uniquely b = is b id

--- It has no value, some value, one value.
failing, successful, deterministic :: Show a => a -> Prop
failing x = examine null x
successful x = examine (not . null) x
deterministic x = examine isSingle x

examine :: Show a => ([a] -> Bool) -> a -> Prop
examine holds x = let xs = valuesOf x in verdict (holds xs) [showValues xs]

isSingle :: [a] -> Bool
isSingle []       = False
isSingle (_ : xs) = null xs

showValues :: Show a => [a] -> String
showValues []       = "no value"
showValues (x : xs) = take 1000 (show x ++ concatMap (\y -> " ? " ++ show y) first ++ more)
  where
    (first, rest) = splitAt 7 xs
    more = if null rest then "" else " ? ..."

verdict :: Bool -> [String] -> Prop
verdict holds shown = Prop [Test (if holds then Ok else Falsified shown) [] []]

discarded :: Prop
discarded = Prop [Test Undef [] []]

-- Combining and labelling

--- The property is tested for those choices that make the condition `True`. A condition with no
--- value discards the test.
(==>) :: Bool -> Prop -> Prop
condition ==> prop = if isEverTrue condition && condition then prop else discarded

isEverTrue :: Bool -> Bool
isEverTrue condition = or (valuesOf condition)

for :: Show a => a -> (a -> Prop) -> Prop
for x prop = forAll (valuesOf x) prop

forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs prop = Prop
  [ Test result (show x : arguments) labels
  | x <- xs, Test result arguments labels <- tests (prop x) ]

label :: String -> Prop -> Prop
label text prop = labelled [text] prop

classify :: Bool -> String -> Prop -> Prop
classify applies text prop = labelled [text | isEverTrue applies] prop

trivial :: Bool -> Prop -> Prop
trivial applies prop = classify applies "trivial" prop

collect :: Show a => a -> Prop -> Prop
collect x prop = label (show x) prop

collectAs :: Show a => String -> a -> Prop -> Prop
collectAs text x prop = label (text ++ ": " ++ show x) prop

labelled :: [String] -> Prop -> Prop
labelled texts prop = Prop
  [ Test result arguments (texts ++ labels)
  | Test result arguments labels <- tests prop ]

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
           else Just (unlines [name, showValues [x], showValues [y]])

--- Evaluating the expression ends in an error, a failure or a contract violation.
toError :: a -> PropIO
toError x = toIOError (return $!! x)

toIOError :: IO a -> PropIO
toIOError action = PropIO $ \_ name ->
  (action >> return (Just (unlines [name, "no error"]))) `catchAll` \_ -> return Nothing

--- As `catch`, but it handles a contract violation too.
catchAll :: IO a -> (IOError -> IO a) -> IO a
catchAll external

-- What `curry-pact test` calls

data Report = Discarded | Holds [String] | Fails | Argument String | Shown String | End

--- One value for each test in turn, so that a search can stop at any of them. The texts about a
--- failed test follow it, and are only computed if the search goes on.
reports :: Prop -> Report
reports prop = foldr (\test rest -> report test ? rest) End (tests prop)
  where
    report (Test result arguments labels) = case result of
      Undef             -> Discarded
      Ok                -> Holds labels
      Falsified shown   -> failure arguments shown
      Ambigious _ shown -> failure arguments shown
    failure arguments shown = Fails ? anyOf (map Argument arguments ++ map Shown shown)

--- The lines that say why the property is false, if it is.
perform :: PropIO -> IO (Maybe [String])
perform (PropIO test) = fmap (fmap (filter (not . null) . lines)) (test True "")
