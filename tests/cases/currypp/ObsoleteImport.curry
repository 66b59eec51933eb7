{-# OPTIONS_CYMAKE -F --pgmF=currypp --optF=contracts --optF=-v0 -Wno-overlapping #-}
-- The older pragma, and an import that only the old currypp needed.
-- run: up 1 => 2
-- run: up 0 => violation pre up
import Test.Contract

up'pre :: Int -> Bool
up'pre n = n > 0

up :: Int -> Int
up n = n + 1
