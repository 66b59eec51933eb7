{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-e #-}
import Data.List (sort)

order'spec, order :: [Int] -> [Int]
order'spec = sort
order = sort

pick'spec xs = anyOf xs

pick'pre :: [a] -> Bool
pick'pre = not . null

pick :: [a] -> a
pick = head

ones'spec, ones :: [Int]
ones'spec = repeat 1
ones = 1 : ones

ones'post'observe :: [Int] -> [Int]
ones'post'observe = take 3
