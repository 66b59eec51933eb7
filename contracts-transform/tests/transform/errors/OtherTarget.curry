{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=defaultrules #-}
f'pre n = n > 0
f n = n
