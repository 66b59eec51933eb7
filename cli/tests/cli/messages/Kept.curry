module Kept (main) where

root'pre :: Float -> Bool
root'pre x = x >= 0

root :: Float -> Float
root x = sqrt x

main :: IO ()
main = getLine >>= \line -> print (root (read line))
