{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=-t -Wnone #-}
import Prelude hiding (seq)

infixr 5 <+>

op_x3C2B3E'pre :: Int -> Int -> Bool
op_x3C2B3E'pre x _ = x > 0

(<+>) :: Int -> Int -> Int
0 <+> y = y
x <+> y = case x - 1 <+> y of 0 -> a -- the block moves with its first line
                              _ -> let b = "two \
  \lines"; c = (do Just 1
                   Just 2)
                                       d = length b in d
  where a = 1

pair'pre :: [a] -> Bool; pair'pre = not . null; pair :: [a] -> [a]; pair xs = ys where ys = xs
                                                                                       zs = ys
