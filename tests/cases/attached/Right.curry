module Right where

pick :: Int -> Int
pick 0 = 0
pick'default _ = 2

(<+>) :: Int -> Int -> Int
a <+> b = a + b
