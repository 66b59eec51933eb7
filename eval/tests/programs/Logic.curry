module Logic where

data Nat = Z | S Nat

coin :: Int -- => 0 | 1
coin = 0 ? 1

callTimeChoice :: Int -- => 0 | 2
callTimeChoice = let x = coin in x + x

separateCalls :: Int -- => 0 | 1 | 1 | 2
separateCalls = coin + coin

sharedAcrossBranches :: (Int, Int) -- => (0,0) | (1,1) | (10,0) | (11,1)
sharedAcrossBranches = let x = coin in ((if True ? False then x else x + 10), x)

failureBacktracks :: Int -- => 2
failureBacktracks = head [] ? 2

errorThenValue :: Int -- => error: first | 2
errorThenValue = error "first" ? 2

endlessChoices :: Int -- => 0 | 1 | 2 | 3 | 4 | 5 | ...
endlessChoices = from 0
 where from n = n ? from (n + 1)

secondFirst :: Int -> Int -> Int -> Int
secondFirst n x y | n > 0     = secondFirst (n - 1) x y
                  | otherwise = y + 10 * x

-- Both arguments are demanded, and the choice of the second is still made first.
orderOfValues :: Int -- => 0 | 10 | 1 | 11
orderOfValues = secondFirst 1 coin coin

errorBeforeFailure :: Int -- => error: first
errorBeforeFailure = secondFirst 1 failed (error "first")

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

permutations :: [Int] -- => [3,2,1] | [3,1,2] | [2,3,1] | [2,1,3] | [1,3,2] | [1,2,3]
permutations = foldr insert [] [1, 2, 3]

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

narrowing :: (Nat, Nat) -- => (Z,S (S Z)) | (S Z,S Z) | (S (S Z),Z)
narrowing | add x y =:= S (S Z) = (x, y) where x, y free

unbound :: ([Bool], Bool) -- => ([_a,_b,_a],_b)
unbound | x =:= z = ([x, y, z], y) where x, y, z free

openList :: [Int] -- => [1] ++ _a
openList = 1 : xs where xs free

digit :: Int -> Char
digit 0 = 'a'
digit 7 = 'b'

literalPatterns :: (Char, Int) -- => ('a',0) | ('b',7)
literalPatterns = (digit n, n) where n free

occursCheck :: Bool -- => no value
occursCheck = xs =:= True : xs where xs free

unifyNumbers :: Bool -- => True
unifyNumbers = (2 ^ (80 :: Int) :: Int, 1.5 :: Float) =:= (4 ^ (40 :: Int), 3 / 2)

lastOf :: Data a => [a] -> a
lastOf (_ ++ [x]) = x

functionalPattern :: Int -- => 3
functionalPattern = lastOf [failed, error "needed", 3]

duplicate :: Data a => [a] -> a
duplicate (_ ++ [x] ++ _ ++ [x] ++ _) = x

nonLinearPattern :: Int -- => 1 | 2
nonLinearPattern = duplicate [1, 2, 3, 2, 1]

patternBindsArgument :: (Bool, [Bool]) -- => (True,[False,True])
patternBindsArgument = (lastOf (False : xs), False : xs) where xs = [True]

floundering :: Int -- => suspended
floundering = n + 1 where n free

rigidCase :: Int -- => suspended
rigidCase = if b then 1 else 2 where b free

residuation :: (Int, Int) -- => (2,5)
residuation | y =:= x + 3 & x * x =:= 4 & x =:= 2 = (x, y) where x, y free

testAndGenerate :: (Int, Int) -- => (2,4) | (3,3)
testAndGenerate | (x + y == 6) =:= True & x =:= (1 ? 2 ? 3) & y =:= (3 ? 4) = (x, y)
 where x, y free

-- The second thread needs a thunk that the first has under evaluation.
sharedBetweenThreads :: Int -- => 4
sharedBetweenThreads | y =:= 4 & (y > 0) =:= True & x =:= 3 = y
 where x free
       y = x + 1

groundForm :: Int -- => suspended
groundForm = length $## [x] where x :: Bool
                                  x free

-- Both real systems solve this: PAKCS by its binding optimiser, KiCS2 by narrowing integers.
booleanEquality :: Char -- => 'b' | 'c'
booleanEquality | "abcbc" == _ ++ [x] ++ _ ++ [x] ++ _ = x where x free

bothAnswers :: (Bool, Float) -- => (True,1.5) | (False,_a)
bothAnswers = (1.5 == x, x) where x free

differenceIsRemembered :: (Bool, Bool) -- => (True,False) | (False,True) | (False,False)
differenceIsRemembered = (x == 1 && x == 1, x /= 1 && x == 2) where x :: Int
                                                                    x free

differenceRefusesBinding :: Int -- => 2
differenceRefusesBinding | x /= 1 && x =:= (1 ? 2) = x where x free

differenceFollowsAlias :: Int -- => 2
differenceFollowsAlias | x /= 1 && x =:= y && y =:= (1 ? 2) = y where x, y free

-- The thread that waits for `x` must not see it bound to the excluded value.
differenceComesFirst :: Bool -- => no value
differenceComesFirst = x /= 1 &> (((x > 0) &> error "woken") & x =:= 1) where x :: Int
                                                                              x free

pair :: a -> b -> (a, b)
pair x y = (x, y)

same, sameAfterCall, sameBeforeCall, onlyOnce :: Data a => (a, a) -> Bool
same (pair v v) = True
sameAfterCall (pair (id v) v) = True
sameBeforeCall (pair v (id v)) = True
onlyOnce (pair (const unknown v) v) = True

repeatedVariableIsStrict :: Bool -- => no value
repeatedVariableIsStrict =
  same (unknown, no) ? sameAfterCall (unknown, no) ? sameBeforeCall (unknown, no)
    ? same (Just unknown, Just no)
 where no = failed :: Bool

droppedVariableIsLazy :: Bool -- => True
droppedVariableIsLazy = onlyOnce (True, failed)

repeatedVariableHasOccursCheck :: Bool -- => no value
repeatedVariableHasOccursCheck = same (n, S n) where n free

argumentBindsItsOwnVariable :: [Bool] -- => [True]
argumentBindsItsOwnVariable = same (p, same (p, [True]) &> q) &> q where p, q free

closureIsNormalForm :: Int -- => 1
closureIsNormalForm = const 1 $!! (const 2 $## Just (const failed :: Int -> Int)) + (0 :: Int)

newtype Age = Age Int

hasAge :: (Age, Bool) -> Bool
hasAge (pair (Age _) b) = b

patternForcesNoNewtype :: Bool -- => True
patternForcesNoNewtype = hasAge (failed, True)

groundFormWaitsLast :: Int -- => 2
groundFormWaitsLast = length $## [x, x =:= True] where x free

final :: Data a => [a] -> a
final (_ ++ [x]) = x

matchedVariableIsForced :: Int -- => 2
matchedVariableIsForced = (final [failed :: Bool] `seq` 1) ? (final [True] `seq` 2)

forcedVariableIsForcedAgain :: Int -- => no value
forcedVariableIsForcedAgain = x `seq` (x =:<= (failed :: Bool) &> (x `seq` 1)) where x free
