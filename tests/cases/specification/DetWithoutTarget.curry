{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts #-}
-- Without the target `defaultrules`, `DET` keeps every value.
-- run: coin => 1
coin'spec :: DET Int
coin'spec = 0 ? 1

coin :: Int
coin = 1
