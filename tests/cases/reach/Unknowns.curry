-- A length does not depend on the elements, which here are unknown, partial or chosen freely.
-- proved: all
-- run: each (+ 1) [1, 2] => [2,3]
each'post :: (a -> b) -> [a] -> [b] -> Bool
each'post _ xs ys = length ys == length xs

each :: (a -> b) -> [a] -> [b]
each _ []       = []
each f (x : xs) = f x : each f xs

select'post :: (a -> Bool) -> [a] -> [a] -> Bool
select'post _ xs ys = length ys <= length xs

select :: (a -> Bool) -> [a] -> [a]
select p xs = filter p xs

firsts'post :: [[a]] -> [a] -> Bool
firsts'post xss ys = length ys == length xss

firsts :: [[a]] -> [a]
firsts xss = map head xss
