module Sets where

import Control.Search.AllValues
import Control.Search.SetFunctions

coin :: Int
coin = 0 ? 1

orNext :: Int -> Int
orNext n = n ? n + 1

from :: Int -> Int
from n = n ? from (n + 1)

inside :: [Int] -- => [0,1]
inside = sortValues (set0 coin)

choicesStayOutside :: [Int] -- => [10,11] | [20,21]
choicesStayOutside = sortValues (set1 orNext (10 ? 20))

argumentIsShared :: ([Int], Int) -- => ([0,1],0) | ([1,2],1)
argumentIsShared = let x = coin in (sortValues (set1 orNext x), x)

failureStaysOutside :: Bool -- => no value
failureStaysOutside = isEmpty (set1 orNext failed)

failureInside :: Bool -- => True
failureInside = isEmpty (set1 head ([] :: [Int]))

lazyArgument :: [Int] -- embedded => [1]
lazyArgument = sortValues (set1 head (1 : error "needed"))

infiniteSet :: (Bool, Bool) -- => (False,True)
infiniteSet = (isEmpty (set1 from 0), valueOf 50 (set1 from 0))

-- The capsule has yielded a value before the choice outside, and is resumed after each side of it.
lateChoice :: [Int] -- => [0,1,2,10] | [0,2,3,20]
lateChoice = sortValues (set1 late (1 ? 2))
 where late n = let m = 0 ? n in m ? (if m > 0 then 10 * m else n + 1)

resumedTwice :: (Bool, Int, [Int]) -- => (False,0,[5,6]) | (False,1,[5,6])
resumedTwice = let s = set1 orNext 5 in (isEmpty s, coin, sortValues s)

sums :: Int -> Int
sums n = foldValues (+) 0 (set1 orNext (n ? 10 * n))

nested :: [Int] -- => [3,21] | [5,41]
nested = sortValues (set1 sums (1 ? 2))

throughTwoLevels :: [[Int]] -- => [[0,1]] | [[1,2]]
throughTwoLevels = sortValues (set1 (\n -> sortValues (set1 orNext n)) coin)

wins :: Int -> Bool
wins n = notEmpty (set1 move n)
 where move k | k >= 1 && not (wins (k - 1)) = ()

deeplyNested :: [Bool] -- => [False,True]
deeplyNested = map wins [300, 301]

isTrue :: Bool -> ()
isTrue True = ()

narrowingOutside :: (Bool, Bool) -- embedded => (True,False) | (False,True)
narrowingOutside = (isEmpty (set1 isTrue b), b) where b free

splits :: [Int] -> ([Int], [Int])
splits (xs ++ ys) = (xs, ys)

narrowingInside :: [([Int], [Int])] -- => [([],[1,2]),([1],[2]),([1,2],[])]
narrowingInside = sortValues (set1 splits [1, 2])

errorInside :: Bool -- => error: inside
errorInside = isEmpty (set1 (\n -> if n > (0 :: Int) then error "inside" else ()) 1)

suspendedInside :: Bool -- => suspended
suspendedInside = isEmpty (set0 (let n free in n + (1 :: Int)))

everything :: IO [[Int]] -- => [[0,0],[1,1]]
everything = getAllValues (let x = coin in [x, x])

noTrace :: IO ([Int], Int) -- => ([0,1],0) | ([0,1],1)
noTrace = let x = coin in getAllValues x >>= \xs -> return (xs, x)

caughtFromCapsule :: IO Bool -- => False
caughtFromCapsule = catch (return $! isEmpty (set1 (\s -> error s :: Int) "no")) (\_ -> return False)

differenceGoesInside :: (Bool, [Int]) -- embedded => (True,[3]) | (False,[4])
differenceGoesInside = (x == 3, sortValues (set0 (x =:= (3 ? 4) &> x))) where x free

differenceComesOutside :: Int -- embedded => 4
differenceComesOutside | x =:= (3 ? 4) = x
 where x = selectValue (set0 (let y free in y /= 3 &> y))

-- `y` is under evaluation when the set begins, so its choice cannot be made inside.
choiceHeldByThread :: [Bool] -- embedded => [True] | [True]
choiceHeldByThread = (r =:= y & s =:= sortValues (set0 (y == c)) & b =:= True) &> s
 where b, r, s free
       c = coin
       y = if b then c else c

choiceHeldByUnfinishedSet :: [Bool] -- embedded => [True] | [True]
choiceHeldByUnfinishedSet = notEmpty s &> sortValues (set0 (maxValue s == c + 5))
 where c = coin
       s = set1 (\n -> 0 ? n + 5) c
