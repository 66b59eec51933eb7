-- The obligation is too large for the solver's budget, but the induction for lazy calls is not.
-- proved: post distance
-- run: distance "cart" "cut" => 2
import Data.List

distance'post :: String -> String -> Int -> Bool
distance'post a b d = d >= 0 && d <= max (length a) (length b)

distance :: String -> String -> Int
distance []        b  = length b
distance a@(_ : _) [] = length a
distance (x : xs) (y : ys)
  | x == y    = distance xs ys
  | otherwise = 1 + minimum [distance xs (y : ys), distance (x : xs) ys, distance xs ys]
