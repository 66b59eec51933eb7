-- A result that is fed back into its own call has no finite solution.
-- kept: pre nat in use
-- kept: pre nat in counted
-- run: use (-1) => violation pre nat
-- run: counted (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

extend'post :: Int -> [Int] -> [Int] -> Bool
extend'post x _ ys = not (null ys) && head ys == x

extend :: Int -> [Int] -> [Int]
extend x xs = x : xs

use :: Int -> Int
use n = let xs = extend n xs in case xs of
  _ : _ : y : _ -> nat y
  _             -> 0

data Peano = Zero | Succ Peano

same :: Int -> Peano -> Peano -> Bool
same fuel a b = fuel <= 0 || case (a, b) of
  (Zero, Zero)     -> True
  (Succ c, Succ d) -> same (fuel - 1) c d
  _                -> False

counted :: Int -> Int
counted n = let omega = Succ omega
            in if same 3 omega (Succ omega) then nat n else 0
