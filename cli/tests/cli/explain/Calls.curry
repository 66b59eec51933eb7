-- Each call of `down` can violate its precondition.
down'pre :: Int -> Bool
down'pre n = n >= 0

down :: Int -> Int
down n = n

local :: Int -> [Int] -> Int
local limit items | limit > 0 = go 0 items
                  | otherwise = 0
 where go acc []       = down (acc - limit)
       go acc (y : ys) = go (acc + y) ys

whereUsed :: Int -> Int
whereUsed n | n > 9     = 0
            | otherwise = twice
 where twice = once + once
       once  = down n

passed :: [Int] -> Int -> [Int]
passed xs k = map down xs ++ map (\x -> down $ x + k) xs ++ [down y | y <- xs, y < 9]

operands :: Int -> Bool
operands n = n > 3 || n < 2 && down n > 0

alternative :: [Int] -> Int
alternative xs = case reverse xs of
  [x] -> x
  _   -> down (length xs - 2)

data Age = Age Int

instance Show Age where
  show (Age n) | n < 5 = replicate (down n) '*'

fallback :: Int -> Int
fallback 0 = 0
fallback'default n = down n
