-- The contracts stand in Separate_SPEC, whose helper `even` must not capture this module's.
-- proved: post double
-- run: evens [1, 2] => [2]
-- run: double 2 => 4
-- run: double (-2) => violation pre double
module Separate (double, evens) where

double :: Int -> Int
double n = n + n

evens :: [Int] -> [Int]
evens = filter even
