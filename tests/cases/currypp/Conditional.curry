{-# LANGUAGE CPP #-}
-- Only the branch that the front end selects is wrapped.
-- run: size 3 => 4
-- run: size (-3) => violation pre size
#define WIDE 1

size'pre :: Int -> Bool
#if WIDE >= 1
size'pre n = n >= 0
#else
size'pre _ = False
#endif

size :: Int -> Int
size n =
#ifdef NARROW
  n
#elif defined(WIDE)
  n + 1
#endif
