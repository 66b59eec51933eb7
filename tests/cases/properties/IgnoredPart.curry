-- A side must have exactly one value, also in the parts that `==` or the predicate does not look at.
-- Each is false of 5000 alone, which no test tries, so none may be `proved`.
-- property: failingPart => passed
-- property: choosingPart => passed
-- property: violatingPart => passed
-- property: noValue => passed
-- property: at5000 => false
-- property: at5000' => false
import Test.Prop

data Entry = Entry Int Int deriving Show

key :: Entry -> Int
key (Entry k _) = k

instance Eq Entry where
  a == b = key a == key b

pos'pre :: Int -> Bool
pos'pre n = n /= 15007

pos :: Int -> Int
pos n = n

failingPart, choosingPart, violatingPart, noValue :: Int -> Prop
failingPart n = Entry n (if 3 * n + 7 == 15007 then failed else 0) -=- Entry n 0
choosingPart n = Entry n (if 3 * n + 7 == 15007 then 0 ? 1 else 0) -=- Entry n 0
violatingPart n = Entry n (pos (3 * n + 7)) -=- Entry n 0
noValue n = (n, if 3 * n + 7 == 15007 then failed else True) `is` \(k, _) -> k == n

at5000, at5000' :: Prop
at5000 = failingPart (50 * 100)
at5000' = noValue (50 * 100)
