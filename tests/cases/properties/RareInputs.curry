-- Narrowing and the solver find what random inputs miss.
-- property: oneNumber => false
-- property: oneShape => false
import Test.Prop

oneNumber :: Int -> Prop
oneNumber n = n > 0 ==> always (7 * n + 3 /= 86419749)

data Digit = D0 | D1 | D2 | D3 | D4 | D5 | D6 | D7 deriving (Eq, Show)

oneShape :: [Digit] -> Prop
oneShape ds = always (ds /= [D3, D1, D4, D1, D5, D7, D2, D6])
