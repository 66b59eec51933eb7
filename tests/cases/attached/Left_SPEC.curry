module Left_SPEC where

import Left

pick'pre :: Int -> Bool
pick'pre n = small n

op_x3C2B3E'post :: Int -> Int -> Int -> Bool
op_x3C2B3E'post a b r = b <+> a == r

small'pre, small :: Int -> Bool
small'pre n = n >= 0
small n = n < 10
