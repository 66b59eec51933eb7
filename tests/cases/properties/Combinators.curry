-- Each combinator, on what it accepts and on what it must not.
-- property: allTrue => proved
-- property: twoValues => false
-- property: noValues => false
-- property: smallerSet => false
-- property: notIncluding => false
-- property: notIncluded => false
-- property: otherMultiset => false
-- property: wrongCount => false
-- property: notFewer => false
-- property: notMore => false
-- property: notAlways => false
-- property: never => false
-- property: notUnique => false
-- property: notFailing => false
-- property: notSuccessful => false
-- property: notDeterministic => false
-- property: forSome => false
-- property: forEndless => passed
-- property: conditionWithNoValue => holds
-- property: noMatch => false
-- property: withError => false
-- property: loops => undecided
-- property: loopsOnSome => passed
-- property: neverTried => undecided
-- property: deMorgan => proved
-- property: onOneColour => false
-- property: actionOnInput => undecided
import Test.Prop

coin, none, nat :: Int
coin = 0 ? 1
none = failed
nat = 0 ? nat + 1

allTrue :: Prop
allTrue = forAll [0 .. length true - 1] (true !!)
 where
  true =
    [ 1 + 1 -=- (2 :: Int), coin <~> (1 ? 0 ? 1), none <~> none, nat ~> 5, 1 <~ coin
    , coin + coin <~~> (2 ? 1 ? 1 ? 0), coin + coin # 3, coin #< 3, nat #> 10
    , always (coin < 2), always (none > 0), eventually (nat == 7), uniquely True
    , 2 `is` (> (1 :: Int)), coin `isAlways` (>= 0), coin `isEventually` (> 0)
    , failing none, successful nat, deterministic 'a', for coin (\n -> always (n < 2))
    , solutionOf (\xs -> xs ++ [True] =:= [False, True]) -=- [False]
    , label "a" (classify True "b" (trivial False (collect 'c' (collectAs "d" () (always True)))))
    ]

twoValues = (0 ? 0) -=- (0 :: Int)
noValues = none -=- none
smallerSet = coin <~> 0
notIncluding = 0 ~> coin
notIncluded = coin <~ 0
otherMultiset = coin + coin <~~> (0 ? 1 ? 2)
wrongCount = nat # 3
notFewer = coin #< 2
notMore = coin #> 2
notAlways = always (coin == 0)
never = eventually (coin == 2)
notUnique = uniquely (True ? True)
notFailing = failing nat
notSuccessful = successful none
notDeterministic = deterministic coin
forSome = for nat (\n -> always (n < 20))
forEndless = for nat (\n -> always (n >= 0))

conditionWithNoValue, noMatch, withError :: [Int] -> Prop
conditionWithNoValue xs = head xs > 0 ==> always (not (null xs))
noMatch (x : _) = x -=- x
withError xs = 10 `div` length xs -=- 10 `div` length xs

countDown :: Int -> Int
countDown n = if n == 0 then 0 else countDown (n - 1)

loops = length [nat ..] -=- length [1 :: Int ..]

loopsOnSome, neverTried :: Int -> Prop
loopsOnSome n = countDown (if n == 1 then -1 else n `mod` 10) -=- 0
neverTried n = failed ==> n -=- n + 1

deMorgan a b = not (a || b) <~> (not a && not b ? not b && not a)

data Colour = Red | Green | Blue deriving (Eq, Show)

onOneColour :: Maybe Colour -> (Bool, Colour) -> Prop
onOneColour c p = always (c /= Just Blue || p /= (True, Green))

actionOnInput :: Int -> PropIO
actionOnInput n = return n `returns` n
