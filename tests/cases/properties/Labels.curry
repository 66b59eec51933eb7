import Data.List (sum)
import Test.Prop

-- A test evaluates a label, so a proof must cover it. `rare witness` is True.
-- property: labelled => passed
-- property: collected => passed
-- property: labelledAtWitness => false
-- property: collectedAtWitness => false
-- property: plain => proved
rare :: [Int] -> Bool
rare xs = length xs == 40 && sum (zipWith (*) xs xs) == 123457

witness :: [Int]
witness = 351 : 16 : replicate 38 0

labelled, collected :: [Int] -> Prop
labelled xs = label (if rare xs then error "rare" else "usual") (always True)
collected xs = collect (nat (if rare xs then -1 else 0)) (always True)

labelledAtWitness, collectedAtWitness :: Prop
labelledAtWitness = labelled witness
collectedAtWitness = collected witness

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

plain :: [Int] -> Prop
plain xs = classify (null xs) "empty" (collect (length xs) (label "any" (xs ++ [] -=- xs)))
