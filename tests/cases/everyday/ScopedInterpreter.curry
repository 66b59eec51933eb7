-- An interpreter with de Bruijn indices: a well-scoped term finds its variables.
-- proved: all
-- run: evaluate (Let (Const 3) (Plus (Var 0) (Var 0))) => Just 6
-- run: evaluate (Let (Var 0) (Var 0)) => Nothing
data Term = Const Int | Var Int | Plus Term Term | Let Term Term | IfZero Term Term Term

scoped :: Int -> Term -> Bool
scoped _ (Const _)      = True
scoped n (Var i)        = 0 <= i && i < n
scoped n (Plus a b)     = scoped n a && scoped n b
scoped n (Let a b)      = scoped n a && scoped (n + 1) b
scoped n (IfZero c a b) = all (scoped n) [c, a, b]

fetch'pre :: [Int] -> Int -> Bool
fetch'pre env i = 0 <= i && i < length env

fetch :: [Int] -> Int -> Int
fetch (v : vs) i = if i == 0 then v else fetch vs (i - 1)

eval'pre :: [Int] -> Term -> Bool
eval'pre env t = scoped (length env) t

eval :: [Int] -> Term -> Int
eval _   (Const n)      = n
eval env (Var i)        = fetch env i
eval env (Plus a b)     = eval env a + eval env b
eval env (Let a b)      = eval (eval env a : env) b
eval env (IfZero c a b) = eval env (if eval env c == 0 then a else b)

evaluate :: Term -> Maybe Int
evaluate t = if scoped 0 t then Just (eval [] t) else Nothing
