-- A box drawn downwards has a negative area.
-- violated: post total
-- run: floorSpace [Square 3] [Box 2 (-4)] => violation post total
module ShapesBroken (Square (..), Box (..), floorSpace) where

class Shape a where
  area :: a -> Int

data Square = Square Int

data Box = Box Int Int

instance Shape Square where
  area (Square side) = side * side

instance Shape Box where
  area (Box width height) = abs width * height

total'post :: Shape a => [a] -> Int -> Bool
total'post _ t = t >= 0

total :: Shape a => [a] -> Int
total []       = 0
total (s : ss) = area s + total ss

floorSpace'post :: [Square] -> [Box] -> Int -> Bool
floorSpace'post _ _ t = t >= 0

floorSpace :: [Square] -> [Box] -> Int
floorSpace squares boxes = total squares + total boxes
