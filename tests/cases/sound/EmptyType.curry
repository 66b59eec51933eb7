-- An argument of an empty type does not make a call impossible: it can stay unevaluated.
-- kept: pre nat in absurd
-- kept: pre nat in wrapped
-- run: absurd failed (-1) => violation pre nat
-- run: wrapped (Just failed) => violation pre nat
data Void

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

absurd :: Void -> Int -> Int
absurd _ n = nat n

wrapped :: Maybe Void -> Int
wrapped Nothing  = 0
wrapped (Just _) = nat (-1)
