-- As much of a Prelude as the front end needs for Shapes.curry.
module Prelude
  ( Bool (..), Int, Char, Float, Data (..), Num (..), (&&), (?), apply, failed, unknown, not, id
  , error
  ) where

data Bool = False | True
external data Int
external data Char
external data Float

class Data a where
  (===) :: a -> a -> Bool
  aValue :: a

class Num a where
  fromInt :: Int -> a

instance Num Int where
  fromInt n = n

instance Data Int where
  (===) = failed
  aValue = failed

(&&) :: Bool -> Bool -> Bool
True && b = b
False && _ = False

(?) :: a -> a -> a
x ? _ = x
_ ? y = y

apply :: (a -> b) -> a -> b
apply external

failed :: a
failed external

unknown :: Data a => a
unknown = aValue

not :: Bool -> Bool
not b = secretNot b

secretNot :: Bool -> Bool
secretNot True = False
secretNot False = True

id :: a -> a
id x = x

error :: [Char] -> a
error external
