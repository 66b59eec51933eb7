-- A newtype is erased, so `Age failed` is `failed`, and no input tells the two operations apart.
-- property: same => holds
import Test.Prop

newtype Age = Age Int deriving (Eq, Show)

whole, content :: Age -> Bool
whole a = a `seq` True
content (Age n) = n `seq` True

same :: Prop
same = whole <=> content
