-- A precedence is any integer literal, and decides where the conjuncts of a contract are.
-- run: f False False False => 1
-- run: f True True False => violation pre f
infixr 0x1 ==>
(==>) :: Bool -> Bool -> Bool
a ==> b = not a || b

f'pre :: Bool -> Bool -> Bool -> Bool
f'pre a b c = a ==> b && c

f :: Bool -> Bool -> Bool -> Int
f _ _ _ = 1
