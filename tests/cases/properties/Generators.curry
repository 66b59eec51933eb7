-- An operation `genT` gives the values of the type `T`.
-- property: onlyEven => passed
-- property: evenElements => passed
-- property: belowTwenty => false
-- property: neverEmpty => passed
import Control.Search.SearchTree
import Control.Search.SearchTree.Generators hiding (genInt)
import Test.Prop

genInt :: SearchTree Int
genInt = genCons0 0 ||| genCons1 (+ 2) genInt

data Some a = Some [a] deriving Show

genSome :: SearchTree a -> SearchTree (Some a)
genSome as = genCons2 (\x xs -> Some (x : xs)) as (genList as)

onlyEven, belowTwenty :: Int -> Prop
onlyEven n = always (even n)
belowTwenty n = always (n < 20)

evenElements :: [Int] -> Prop
evenElements xs = always (all even xs)

neverEmpty :: Some Int -> Prop
neverEmpty (Some xs) = always (even (head xs))
