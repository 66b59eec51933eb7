-- `<=>` compares partial values, on partial arguments.
-- property: twiceIsIdentity => false
-- property: stricter => false
-- property: laterElement => false
-- property: lazierChoice => false
-- property: sameInAllContexts => passed
-- property: sameEndless => passed
-- property: underPrecondition => passed
-- property: onTotalLists => holds
import Test.Prop

twice :: [a] -> [a]
twice xs = reverse (reverse xs)

twiceIsIdentity = twice <=> id
onTotalLists xs = twice xs <~> (xs :: [Bool])

strictTrue :: Bool -> Bool
strictTrue b = b || True

stricter = strictTrue <=> const True

laterElement = filter (/= 6) [1 ..] <=> [1 :: Int ..]

anywhere, anywhere' :: a -> [a] -> [a]
anywhere x ys        = x : ys
anywhere x (y : ys)  = y : anywhere x ys
anywhere' x []       = [x]
anywhere' x (y : ys) = x : y : ys ? y : anywhere' x ys

lazierChoice = anywhere <=> anywhere'

sameInAllContexts = foldr (:) [] <=> (map id :: [Bool] -> [Bool])

from :: Int -> [Int]
from n = n `seq` n : from (n + 1)

sameEndless = from <=> (\n -> n `seq` iterate (+ 1) n)

size'pre :: Int -> Bool
size'pre n = n >= 0

size :: Int -> Int
size n = n

underPrecondition = size <=> abs
