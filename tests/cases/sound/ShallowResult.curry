-- A call that has returned a constructor has not yet run the tests in its fields.
-- kept: pre nat in use
-- kept: pre nat in useList
-- run: use (-1) => violation pre nat
-- run: useList [1, -1] => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

boxed :: Int -> Maybe Int
boxed n = Just (n >= 0 &> n)

use :: Int -> Int
use n = case boxed n of
  Just _  -> nat n
  Nothing -> 0

naturals :: [Int] -> [Int]
naturals []       = []
naturals (x : xs) | x >= 0 = x : naturals xs

useList :: [Int] -> Int
useList xs = case naturals xs of
  []    -> 0
  _ : _ -> foldr (+) 0 (map nat xs)
