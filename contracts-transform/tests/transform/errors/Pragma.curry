{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contract #-}
f = 1
