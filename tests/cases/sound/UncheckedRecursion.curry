{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-t #-}
-- A recursive call that is not checked establishes neither contract.
-- kept: pre nat in descend
-- kept: post recover
-- run: descend 1 => violation pre nat
-- run: recover 2 => violation post recover
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

descend'pre :: Int -> Bool
descend'pre n = n >= 0

descend :: Int -> Int
descend n = if nat n == 0 then 0 else descend (n - 2)

recover'pre :: Int -> Bool
recover'pre n = n > 0

recover'post :: Int -> Int -> Bool
recover'post _ r = r > 0

recover :: Int -> Int
recover n = if n <= 0 then -5 else 1 + recover (n - 1)
