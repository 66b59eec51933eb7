{-# LANGUAGE CPP #-}
{-# OPTIONS_CYMAKE -D LEVEL=1 "-qDQUOTED=1" #-}
#if LEVEL == 0
{-# options_cymake -DLEVEL=3 #-}
#endif
-- Every spelling of a flag counts, and so does a pragma under a conditional. The last definition wins.
-- run: f 0 => violation pre f
-- run: g 0 => violation pre g
#if LEVEL > 2
f'pre :: Int -> Bool
f'pre n = n > 0
#endif

#ifdef QUOTED
g'pre :: Int -> Bool
g'pre n = n > 0
#endif

f, g :: Int -> Int
f n = n
g n = n
