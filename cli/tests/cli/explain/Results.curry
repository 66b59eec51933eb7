-- No postcondition holds of all arguments, so each has an open goal however strong the prover is.
{-# INVARIANT valid #-}
module Results where

import Data.Char (isSpace)

clamp :: Int -> Int -> Int -> Int
clamp lo hi x = if x < lo then lo else if x > hi then hi else x

isSmall :: Int -> Bool
isSmall n = 0 <= n && n < 10

smallCalls'post :: Int -> Int -> Bool
smallCalls'post _ r = isSmall r

smallCalls :: Int -> Int
smallCalls n = clamp 0 10 (abs n)

library'post :: String -> Int -> Bool
library'post _ n = n > 0

library :: String -> Int
library s = read (takeWhile (/= ':') s)

branches'post :: Int -> Int -> Bool
branches'post _ r = r > 0

branches :: Int -> Int
branches n = if n > 0 && even n then 1 else if not (n < -5) then (if n == 0 then 0 else 2) else -1

alternatives'post :: (Int -> Maybe Int) -> [Int] -> [Int] -> Bool
alternatives'post _ xs r = length r == length xs

alternatives :: (Int -> Maybe Int) -> [Int] -> [Int]
alternatives f items = case items of
  [] -> []
  x : xs -> case f x of
    Nothing -> alternatives f xs
    Just y  -> y : alternatives f xs

literals'post :: String -> Int -> Int -> Bool
literals'post _ _ r = r /= 2

literals :: String -> Int -> Int
literals s n = case s of
  "a" -> 1
  'b' : rest | null rest -> 2
             | n > 0     -> 3
  _ -> length s

pairs'post :: [a] -> [a] -> Int -> Bool
pairs'post xs _ r = r > length xs

pairs :: [a] -> [a] -> Int
pairs as bs = case (as, bs) of
  ([], [])    -> 1
  (_ : _, []) -> 0
  _           -> length as + 1

bindings'post :: Int -> [Int] -> Int -> Bool
bindings'post _ xs r = r == length xs

bindings :: Int -> [Int] -> Int
bindings pivot items = length small + large
 where small  = [x | x <- items, x < pivot]
       large  = length [1 .. pivot]
       unused = 0 :: Int

token'post :: String -> (String, String) -> Bool
token'post s (t, rest) = t ++ rest == s

token :: String -> (String, String)
token "" = ("", "")
token (c : cs) | isSpace c      = token cs
               | c `elem` "+-*" = ([c], cs)
               | otherwise      = ("", c : cs)

capture'post :: Int -> [Int] -> Bool
capture'post bound r = all (\x -> x < bound) r

capture :: Int -> [Int]
capture x = [x - 1, x]

op_x2B2B2B'post :: [a] -> [a] -> [a] -> Bool
op_x2B2B2B'post xs ys r = length r == total where total = length xs + length ys

(+++) :: [a] -> [a] -> [a]
[]       +++ _  = []
(x : xs) +++ ys = x : (xs +++ ys)

pointFree'spec :: [Int] -> Int
pointFree'spec items = length items

pointFree :: [Int] -> Int
pointFree = length . filter even

choice'post :: Int -> Bool
choice'post r = r * r == r + r

choice :: Int
choice = 0 ? 1

data Stack = Stack { size :: Int, elements :: [Int] }

valid :: Stack -> Bool
valid stack = size stack == length (elements stack)

invariant :: Int -> Stack -> Stack
invariant x stack = stack { elements = x : elements stack }

partial'post :: [Int] -> [Int] -> Bool
partial'post _ r = final r == final r

partial :: [Int] -> [Int]
partial xs = xs

final :: [Int] -> Int
final (x : xs) = if null xs then x else final xs

folded'post :: Int -> Int -> Bool
folded'post _ r = r > 0

folded :: Int -> Int
folded n = if debug then 1 else if n > 0 then 0 else 2

debug :: Bool
debug = False
