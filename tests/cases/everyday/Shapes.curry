-- A class of shapes, used at two instances.
-- Another instance could have a negative area, so `total` is proved only at these two.
-- proved: post floorSpace
-- kept: post total
-- run: floorSpace [Square 3] [Box 2 (-4)] => 17
module Shapes (Square (..), Box (..), floorSpace) where

class Shape a where
  area :: a -> Int

data Square = Square Int

data Box = Box Int Int

instance Shape Square where
  area (Square side) = side * side

instance Shape Box where
  area (Box width height) = abs width * abs height

total'post :: Shape a => [a] -> Int -> Bool
total'post _ t = t >= 0

total :: Shape a => [a] -> Int
total []       = 0
total (s : ss) = area s + total ss

floorSpace'post :: [Square] -> [Box] -> Int -> Bool
floorSpace'post _ _ t = t >= 0

floorSpace :: [Square] -> [Box] -> Int
floorSpace squares boxes = total squares + total boxes
