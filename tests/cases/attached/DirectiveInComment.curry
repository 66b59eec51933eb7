-- Without the extension CPP, a directive in a comment hides nothing.
-- run: f 0 => violation pre f
{-
#ifdef OLD
-}
f'pre :: Int -> Bool
f'pre n = n > 0
{-
#endif
-}

f :: Int -> Int
f n = n
