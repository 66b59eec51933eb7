-- A qualified name in M_SPEC is never captured by a variable of the same name.
-- run: grow 20 => violation pre grow
-- run: shrink 3 => 2
module Shadowed where

limit :: Int
limit = 10

grow, shrink :: Int -> Int
grow n = n + 1
shrink n = n - 1
