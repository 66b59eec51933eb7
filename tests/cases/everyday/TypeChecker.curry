-- A well-typed expression evaluates to a value of its type.
-- proved: all
-- run: eval (If (IsZero (Number 0)) (Add (Number 1) (Number 2)) (Number 0)) => I 3
import Data.Maybe (isJust)

data Expr = Number Int | Truth Bool | Add Expr Expr | IsZero Expr | If Expr Expr Expr

data Type = IntType | BoolType
  deriving Eq

data Value = I Int | B Bool
  deriving Show

typeOf :: Expr -> Maybe Type
typeOf (Number _) = Just IntType
typeOf (Truth _)  = Just BoolType
typeOf (Add a b)  = expect IntType a >> expect IntType b
typeOf (IsZero a) = expect IntType a >> Just BoolType
typeOf (If c a b) = do
  _ <- expect BoolType c
  t <- typeOf a
  expect t b

expect :: Type -> Expr -> Maybe Type
expect t e = if typeOf e == Just t then Just t else Nothing

tag :: Value -> Type
tag (I _) = IntType
tag (B _) = BoolType

number'pre :: Value -> Bool
number'pre v = tag v == IntType

number :: Value -> Int
number (I n) = n

eval'pre :: Expr -> Bool
eval'pre e = isJust (typeOf e)

eval'post :: Expr -> Value -> Bool
eval'post e v = typeOf e == Just (tag v)

eval :: Expr -> Value
eval (Number n) = I n
eval (Truth b)  = B b
eval (Add a b)  = I (number (eval a) + number (eval b))
eval (IsZero a) = B (number (eval a) == 0)
eval (If c a b) = case eval c of
  B True -> eval a
  _      -> eval b
