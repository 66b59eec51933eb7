-- With a postcondition and a specification, each must hold. Overlapping rules in a helper make a
-- specification non-deterministic.
-- run: near 1 => 2
-- run: near 10 => violation post near
-- run: near 5 => violation post near
-- run: take 2 (ones 1) => [1,1]
-- run: take 2 (ones 2) => violation post ones
beside :: Int -> Int
beside n = n - 1
beside n = n + 1

near'spec :: Int -> Int
near'spec n = beside n

near'post :: Int -> Int -> Bool
near'post _ r = r < 10

near :: Int -> Int
near n = if n == 5 then n else n + 1

ones'spec :: Int -> [Int]
ones'spec _ = repeat (0 ? 1)

ones'post'observe :: [Int] -> Int
ones'post'observe = head

ones :: Int -> [Int]
ones = repeat
