{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts "--optF=-t" --optF=-e #-}
-- A copy of an operation obeys the module's options as the operation does.
-- run: down 3 => 0
-- run: down 0 => violation pre down
down'pre :: Int -> Bool
down'pre n = n > 0

down'post :: Int -> Int -> Bool
down'post n r = down (n + 1) == r

down :: Int -> Int
down n = if n == 0 then 0 else down (n - 1)
