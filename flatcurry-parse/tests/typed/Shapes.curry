-- The .tafcy files here are what `curry-frontend --type-annotated-flat Shapes` (2.0.0) writes.
module Shapes where

data Tree a = Leaf | Node (Tree a) a (Tree a)

data Empty

class Container f where
  insert :: a -> f a -> f a
  convert :: (a -> b) -> f a -> f b

instance Container [] where
  insert = (:)
  convert _ [] = []
  convert f (x : xs) = f x : convert f xs

twice :: Container f => a -> f a -> f a
twice x c = insert x (insert x c)

single :: a -> Tree a
single x = Node Leaf x Leaf

negated :: Bool -> Bool
negated b = not b

isShort :: [Int] -> Bool
isShort xs = case xs of
  [_] -> True
  _ -> False

cycled :: a -> [a]
cycled x = let xs = x : xs in xs

guess :: Bool
guess = not b where b free

pick :: Int -> Char
pick 0 = 'z'
pick _ = id ('n' :: Char)
