-- A property that is false, partial or non-deterministic is no lemma.
-- kept: pre root in useFalse
-- kept: pre root in usePartial
-- kept: pre root in useChoice
-- run: useFalse 3 => violation pre root
-- run: usePartial 3 => violation pre root
-- run: useChoice 3 => violation pre root
import Test.Prop

root'pre :: Int -> Bool
root'pre n = n >= 0

root, down, down', either' :: Int -> Int
root n = n
down n = if n <= 0 then 0 else down (n - 1) - 1
down' n = if n <= 0 then 0 else down' (n - 1) - 2
either' n = if n <= 0 then 0 else either' (n - 1) + (1 ? -1)

isFalse, isPartial, isChoice :: Int -> Prop
isFalse n = always (down n >= 0)
isPartial n = always (down' n >= 0 || failed)
isChoice n = eventually (either' n >= 0)

useFalse, usePartial, useChoice :: Int -> Int
useFalse n = root (down n)
usePartial n = root (down' n)
useChoice n = root (either' n)
