{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-t #-}
-- Operators in every spelling.
-- proved: pre // in half
-- kept: pre // in mixed
-- run: [1, 2] +++ [3] +++ [] => [1,2,3]
-- run: mixed 1 => 7
-- run: mixed 0 => violation pre //
-- run: halves [4, 6] => [2,3]
-- run: ((+ 1) .: (* 2)) 3 => 7
-- run: 3 !> 2 => 5
-- run: 0 !> 2 => violation pre !>
infixr 4 +++
infixl 7 //

op_x2B2B2B'post :: [a] -> [a] -> [a] -> Bool
op_x2B2B2B'post xs ys zs = length zs == length xs + length ys

(+++) :: [a] -> [a] -> [a]
[]       +++ ys = ys
(x : xs) +++ ys = x : (xs+++ys)

op_x2f2f'pre :: Int -> Int -> Bool
op_x2f2f'pre _ d = d /= 0

(//) :: Int -> Int -> Int
(//)n d = n `div` d

half, mixed :: Int -> Int
half n = n // 2
mixed n = 8 // 2 // n + (6 //) 2

halves :: [Int] -> [Int]
halves = map (// 2)

op_x2E3A'pre :: (Int -> Int) -> (Int -> Int) -> Int -> Bool
op_x2E3A'pre _ _ x = x > 0

(.:) :: (Int -> Int) -> (Int -> Int) -> Int -> Int
(f .: g) x = f (g x)

op_x213E'pre :: Int -> Int -> Bool
op_x213E'pre n _ = n > 0

(!>) :: Int -> Int -> Int
n !> m = if n == 0 then m else 1 + Operators.half 0 + (!>) (n - 1) m
