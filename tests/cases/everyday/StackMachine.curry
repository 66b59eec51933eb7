-- Compiled code computes the expression's value and never underflows the stack.
-- proved: pre execute in execute
-- gap: proved: all
-- not violated: all
-- run: calculate (Sub (Lit 7) (Add (Lit 1) (Lit 2))) => 4
data Expr = Lit Int | Add Expr Expr | Sub Expr Expr

data Op = Push Int | Plus | Minus

compile :: Expr -> [Op] -> [Op]
compile (Lit n)   next = Push n : next
compile (Add a b) next = compile a (compile b (Plus : next))
compile (Sub a b) next = compile a (compile b (Minus : next))

-- Whether the code, started on a stack of this depth, ends with one result.
fits :: Int -> [Op] -> Bool
fits depth []         = depth == 1
fits depth (op : ops) = case op of
  Push _ -> fits (depth + 1) ops
  _      -> depth >= 2 && fits (depth - 1) ops

execute'pre :: [Op] -> [Int] -> Bool
execute'pre code stack = fits (length stack) code

execute :: [Op] -> [Int] -> Int
execute []             [result]        = result
execute (Push n : ops) stack           = execute ops (n : stack)
execute (Plus : ops)   (y : x : stack) = execute ops (x + y : stack)
execute (Minus : ops)  (y : x : stack) = execute ops (x - y : stack)

calculate'spec :: Expr -> Int
calculate'spec (Lit n)   = n
calculate'spec (Add a b) = calculate'spec a + calculate'spec b
calculate'spec (Sub a b) = calculate'spec a - calculate'spec b

calculate :: Expr -> Int
calculate e = execute (compile e []) []
