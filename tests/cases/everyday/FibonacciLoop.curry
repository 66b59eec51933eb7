-- Fibonacci numbers with two accumulators, against the textbook recursion.
-- gap: proved: post fib
-- not violated: all
-- run: fib 15 => 610
fib'pre :: Int -> Bool
fib'pre n = n >= 0

fib'spec :: Int -> Int
fib'spec n = if n < 2 then n else fib'spec (n - 1) + fib'spec (n - 2)

fib :: Int -> Int
fib n = go 0 0 1
 where go i a b = if i == n then a else go (i + 1) b (a + b)
