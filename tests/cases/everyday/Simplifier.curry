-- Smart constructors for arithmetic expressions keep the value.
-- proved: all
-- run: simplify (Add (Mul (Num 1) X) (Mul X (Num 0))) 5 => X
data Expr = Num Int | X | Add Expr Expr | Mul Expr Expr | Neg Expr
  deriving (Eq, Show)

eval :: Int -> Expr -> Int
eval _ (Num n)   = n
eval x X         = x
eval x (Add a b) = eval x a + eval x b
eval x (Mul a b) = eval x a * eval x b
eval x (Neg a)   = negate (eval x a)

-- The last argument is the point at which the contract compares the two.
simplify'post :: Expr -> Int -> Expr -> Bool
simplify'post e x s = eval x s == eval x e

simplify :: Expr -> Int -> Expr
simplify e x = case e of
  Add a b -> plus (simplify a x) (simplify b x)
  Mul a b -> times (simplify a x) (simplify b x)
  Neg a   -> minus (simplify a x)
  _       -> e

plus, times :: Expr -> Expr -> Expr
plus a b | a == Num 0 = b
         | b == Num 0 = a
         | otherwise  = Add a b
times a b | a == Num 0 || b == Num 0 = Num 0
          | a == Num 1               = b
          | b == Num 1               = a
          | otherwise                = Mul a b

minus :: Expr -> Expr
minus e = case e of
  Num n -> Num (negate n)
  Neg a -> a
  _     -> Neg e
