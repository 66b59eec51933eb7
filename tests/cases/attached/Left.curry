module Left where

pick :: Int -> Int
pick 0 = 0
pick'default _ = 1

(<+>) :: Int -> Int -> Int
a <+> b = a + b
