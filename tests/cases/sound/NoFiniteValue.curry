-- A stream has no finite value, so a theory of finite data has no model of it.
-- kept: pre nat in second
-- kept: post first
-- run: second (from (-5)) => violation pre nat
-- run: first (from 0) => violation post first
data Stream = Cons Int Stream

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

from :: Int -> Stream
from n = Cons n (from (n + 1))

second :: Stream -> Int
second (Cons _ (Cons x _)) = nat x

first'post :: Stream -> Int -> Bool
first'post _ r = r > 0

first :: Stream -> Int
first (Cons x _) = x
