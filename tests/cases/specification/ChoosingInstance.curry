-- An instance that chooses can be reached through any overloaded operation of a library.
-- A specification that does not meet it is still proved.
-- proved: post double
-- run: value (sumOf [Rough 1]) => 1 | 2
import Data.List (sum)

data Rough = Rough Int deriving Eq

instance Num Rough where
  Rough a + Rough b = Rough (a + b) ? Rough (a + b + 1)
  fromInt = Rough

value :: Rough -> Int
value (Rough n) = n

sumOf'spec, sumOf :: [Rough] -> Rough
sumOf'spec = sum
sumOf = foldr (+) 0

double'spec, double :: Int -> Int
double'spec n = 2 * n
double n = n + n
