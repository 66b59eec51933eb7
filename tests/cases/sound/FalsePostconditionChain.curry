-- Each postcondition follows from the other's, and one base case is wrong.
-- kept: post down
-- run: up 1 => violation post down
up'post :: Int -> Int -> Bool
up'post _ r = r > 0

up :: Int -> Int
up n = if n <= 0 then 1 else down (n - 1)

down'post :: Int -> Int -> Bool
down'post _ r = r > 0

down :: Int -> Int
down n = if n <= 0 then 0 else up (n - 1)
