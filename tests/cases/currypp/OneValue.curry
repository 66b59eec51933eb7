-- `DET` keeps one value for each value of the arguments, and a contract sees that one.
-- run: bubble [3, 1, 2] => [1,2,3]
-- run: bubble ([2, 1] ? [4, 3]) => [1,2] | [3,4]
-- run: length (sortValues (set0 pick)) => 1
-- run: member 5 [1, 2] => no value
-- run: member 1 [] => violation pre member
import qualified Control.Search.SetFunctions as S
import Control.Search.SetFunctions (set0, sortValues)

bubble'post :: [Int] -> [Int] -> Bool
bubble'post xs ys = length xs == length ys

bubble :: [Int] -> DET [Int]
bubble (xs ++ [x, y] ++ ys) | x > y = bubble (xs ++ [y, x] ++ ys)
bubble'default xs = xs

pick :: DET Int
pick = 1 ? 2 ? 3

member'pre :: Int -> [Int] -> Bool
member'pre _ = not . null

member :: Int -> [Int] -> DET Bool
member x = \xs -> anyOf xs =:= x
