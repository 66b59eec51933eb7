-- The recursive call sits in a lazy field and has not been checked when the postcondition is.
-- kept: post countdown
-- run: head (countdown (-1)) => violation post countdown
countdown'post :: Int -> [Int] -> Bool
countdown'post n _ = n >= 0

countdown :: Int -> [Int]
countdown n = n : if n == 0 then [] else countdown (n - 1)
