{-# OPTIONS_CYMAKE -F --pgmF=currypp --optF=defaultrules --optF=nodupscheme #-}
-- A default rule applies if no rule matches with a guard that holds, whatever that rule returns.
-- run: sign 5 => "positive"
-- run: sign 0 => "zero"
-- run: broken 1 => no value
-- run: broken 2 => 0
-- run: lookupAll 1 [(1, 'a'), (2, 'b'), (1, 'c')] => 'a' | 'c'
-- run: lookupAll (2 ? 3) [(2, 'b')] => 'b' | '?'
-- run: zip2 [1, 2, 3] "ab" => [(1,'a'),(2,'b')]
-- run: take 2 (from 1) => [1,2]
-- run: True /\ False => False
-- run: nine 1 2 3 4 5 6 7 8 9 => 0
-- run: constant => 7
-- run: ignored (-1) => -1
sign :: Int -> String
sign n | n > 0 = "positive"
       | n < 0 = word where word = "negative"
sign'default _ = "zero"

broken :: Int -> Int
broken 1 = failed
broken'default _ = 0

lookupAll :: Int -> [(Int, Char)] -> Char
lookupAll key (_ ++ [(key, value)] ++ _) = value
lookupAll'default _ _ = '?'

zip2 (x : xs) (y : ys) = (x, y) : zip2 xs ys
zip2'default _ _ = []

from :: Int -> [Int]
from n | n > 0 = case n of 0 -> []
                           _ -> n : from (n + 1)
from'default _ = []

(/\) :: Bool -> Bool -> Bool
True /\ True = True
op_x2F5C'default _ _ = False

nine :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
nine a _ _ _ _ _ _ _ i | a == i = 1
nine'default _ _ _ _ _ _ _ _ _ = 0

constant :: Int
constant | 1 > (2 :: Int) = 1
constant'default = 7

-- The pragma does not ask for contracts.
ignored'pre :: Int -> Bool
ignored'pre n = n > 0

ignored :: Int -> Int
ignored n = n
