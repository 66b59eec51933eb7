-- On every small numeral, `shortened` and `upTo 0` change nothing. That reading must not become a lemma.
-- kept: post capped
-- kept: post doubled
-- run: capped (numeral 12) => violation post capped
-- run: doubled (numeral 12) => violation post doubled
data Nat = Z | S Nat
  deriving Eq

numeral :: Int -> Nat
numeral n = if n <= 0 then Z else S (numeral (n - 1))

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

upTo :: Int -> Nat -> Nat
upTo _ Z     = Z
upTo k (S n) = if k > 9 then Z else S (upTo (k + 1) n)

shortened :: Nat -> Nat
shortened n = case n of
  Z                                           -> Z
  S (S (S (S (S (S (S (S (S (S (S _)))))))))) -> Z
  S m                                         -> S (shortened m)

capped'post :: Nat -> Nat -> Bool
capped'post n r = add r Z == n

capped :: Nat -> Nat
capped n = upTo 0 n

doubled'post :: Nat -> Nat -> Bool
doubled'post n r = r == add n n

doubled :: Nat -> Nat
doubled n = add (shortened n) (shortened n)
