-- A signature that ends in `=> a | b` says how the paths of that operation end, depth first.
module Semantics where

import Control.Search.SetFunctions
import Control.Search.Unsafe

lazyArgument :: Int -- => 1
lazyArgument = const 1 failed

callTimeChoice :: Int -- => 0 | 2
callTimeChoice = let x = 0 ? 1 in x + x

everyPathEnds :: Int -- => error | 6 | suspension | failure
everyPathEnds = div 6 (0 ? 1 ? y ? failed) where y free

divisions :: [Int] -- => [-4, 1, -3, -1]
divisions = [div (-7) 2, mod (-7) 2, quot (-7) 2, rem (-7) 2]

largeNumbers :: Int -- => 4
largeNumbers = let n = 4294967296 * 4294967296 in n * n * 4 `div` (n * n)

cyclicList :: [Int] -- => [1, 1]
cyclicList = let xs = 1 : xs in take 2 xs

needsItself :: Int -- => loop | 1
needsItself = (let x = x + 1 in x) ? 1

endlessPath :: Int -- => cutoff | 1
endlessPath = until (< 0) (+ 1) 0 ? 1

newtype Age = Age Int

newtypeMatchEvaluatesNothing :: Int -- => 1
newtypeMatchEvaluatesNothing = case failed of Age _ -> 1

newtypeConstructorIsStrict :: Int -- => failure
newtypeConstructorIsStrict = Age failed `seq` 1

newtypeAsFunction :: [Age] -- => [1]
newtypeAsFunction = map Age [1]

closureIsNormal :: Int -- => 1
closureIsNormal = const 1 $!! (const failed :: Int -> Int)

flexibleCaseNarrows :: Bool -- => False | True
flexibleCaseNarrows = fcase b of { True -> False; False -> True } where b free

rigidCaseWaits :: Int -- => suspension
rigidCaseWaits = if b then 1 else 0 where b free

otherThreadBinds :: Int -- => 3
otherThreadBinds = ((x + 1 =:= y) & (x =:= 2)) &> y where x, y free

threadsShareAThunk :: Int -- => 4
threadsShareAThunk = ((y =:= s) & (z =:= s) & (x =:= 1)) &> y + z
 where x, y, z free
       s = x + 1 :: Int

occursCheck :: Bool -- => failure
occursCheck = xs =:= True : xs where xs free

openList :: [Bool] -- => (: True _0)
openList = (xs =:= True : ys) &> xs where xs, ys free

second :: (Int, Int) -> Int
second (id (_, y)) = y

functionalPatternIsLazy :: Int -- => 2
functionalPatternIsLazy = second (failed, 2)

argumentChoosesOutside :: [Int] -- => [10, 11] | [20, 21]
argumentChoosesOutside = sortValues (set1 (\n -> n ? n + 1) (10 ? 20))

argumentFailsOutside :: Bool -- => failure
argumentFailsOutside = isEmpty (set1 not failed)

setIsLazy :: [Int] -- => [1, 2]
setIsLazy = take 2 (allValues (anyOf [1 ..]))

setsNest :: [[Int]] -- => [[1, 2], [2, 4]]
setsNest = allValues (sortValues (set1 (\n -> n ? 2 * n) (1 ? 2)))

actionResult :: IO Int -- => 3
actionResult = mapM return [1, 2] >>= \xs -> putStr "dropped" >> return (foldr (+) 0 xs)

-- The tests put probes in the place of these two.
watch, optional :: Bool -> Bool
watch b = b
optional b = b

positiveHead :: [Int] -> Bool
positiveHead xs = head xs > 0

watchedFalse :: Bool -- => False ! False
watchedFalse = watch (positiveHead [0])

watchedOwnFailure :: Bool -- => failure ! Failure
watchedOwnFailure = let xs = [] in watch (positiveHead xs)

groundFormWaits :: Int -- => suspension
groundFormWaits = let x free in length $## [x, True]

groundFormWaitsLast :: Int -- => 2
groundFormWaitsLast = let x free in length $## [x, x =:= True]

watchedForeignFailure :: Bool -- => failure
watchedForeignFailure = let xs = failed in watch (positiveHead xs)

watchedOverlap :: Bool -- => failure | True
watchedOverlap = watch (failed ? True)

watchedOverflow :: Bool -- => True ! Error
watchedOverflow = let x = 0.0 :: Float in watch (1.0 / x > 0.0)

watchedAfterOverflow :: Bool -- => True
watchedAfterOverflow = let x = 0.0 :: Float in 1.0 / x > 0.0 && watch (1.0 / x > 0.0)

optionalStopsEarly :: Bool -- => True | error | True | True
optionalStopsEarly = let { x = 1 + 1 :: Int; y = error "y" :: Int } in optional (x `seq` y `seq` True)

optionalFalseStays :: Bool -- => True | False
optionalFalseStays = let x = 1 ? 0 :: Int in optional (x > 0)

optionalOwnFailureStays :: Bool -- => failure
optionalOwnFailureStays = let xs = [] in optional (positiveHead xs)
