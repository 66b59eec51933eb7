-- An invariant is checked on each argument and on the result, also inside tuples, lists and `Maybe`.
-- proved: post pair
-- proved: post found
-- proved: post inferred
-- violated: post badTriple
-- run: total [Nat 1, Nat 2] => 3
-- run: total [Nat 1, Nat (-2)] => violation pre total
-- run: second (Nat 1) (Nat (-1)) => violation pre second
-- run: value (Nat (-1)) => violation pre value
-- run: pointFree (Nat (-1)) => violation pre pointFree
-- run: annotated (Nat (-1)) => violation pre annotated
-- run: delegated (Nat (-1)) => violation pre delegated
-- run: scaled 0 (Nat 1) => violation pre scaled
-- run: scaled 1 (Nat (-1)) => violation pre scaled
-- run: fst (badPair 1) => violation post badPair
-- run: badTriple 1 `seq` () => violation post badTriple
-- run: length (badDeep 1) => violation post badDeep
-- run: badRecord `seq` () => violation post badRecord
-- run: (isNat (Nat (-1)), private (Nat (-1))) => (False,-1)
module Positions
  ( Nat, isNat, value, total, second, pointFree, scaled, pair, found, inferred, annotated, delegated
  , badPair, badTriple, badDeep, badRecord
  ) where

newtype Nat = Nat { unwrap :: Int }

type Nats = [Nat]

{-# INVARIANT isNat #-}
isNat :: Nat -> Bool
isNat n = value n >= 0

value, private, pointFree :: Nat -> Int
value (Nat n) = n
private = unwrap
pointFree = unwrap

total :: Nats -> Int
total = foldr ((+) . unwrap) 0

second :: Nat -> Nat -> Int
second _ _ = 0

scaled'pre :: Int -> Bool
scaled'pre k = k > 0

scaled :: Int -> Nat -> Int
scaled k = (k *) . unwrap

pair :: Nat -> (Nat, Nat)
pair n = (n, Nat (value n + 1))

found :: Int -> Maybe Nat
found n = if n >= 0 then Just (Nat n) else Nothing

inferred (Nat n) = Nat (n + n)

annotated n = const () (n :: Nat)

delegated n = go n
 where go :: Nat -> ()
       go _ = ()

badPair :: Int -> (Int, Nat)
badPair n = (n, Nat (negate n))

badTriple :: Int -> (Int, Nat, Int)
badTriple n = (n, Nat (negate n), n)

badDeep :: Int -> [Maybe (Nat, Int)]
badDeep n = [Nothing, Just (Nat (negate n), n)]

badRecord = Nat { unwrap = -1 }
