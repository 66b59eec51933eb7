module Main (Stack, push, popBoth, depth) where

data Stack a = Stack Int [a]

{-# INVARIANT counted #-}
counted :: Stack a -> Bool
counted s@(Stack _ xs) = depth s == length xs  -- calls a copy

depth :: Stack a -> Int
depth (Stack n _) = n

push'pre :: a -> Stack a -> Bool
push'pre _ s = depth s < 10

push :: a -> Stack a -> Stack a
push x (Stack n xs) = Stack (n + 1) (x : xs)

popBoth :: (Stack a, Stack a) -> Maybe (a, [Stack a], Int)
popBoth (Stack n (x : xs), other) = Just (x, [Stack (n - 1) xs, other], depth other)
