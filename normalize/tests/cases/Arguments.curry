-- Arguments and scrutinees become variables, and a binding moves to its only use.
fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

ins :: a -> [a] -> [a]
ins x ys       = x : ys
ins x (y : ys) = y : ins x ys

shared :: Int -> Int
shared x | x > 0     = y + y
         | otherwise = z
 where y = fac x
       z = fac 3

cycled :: a -> [a]
cycled x = let xs = x : xs in xs

guess :: Bool
guess = not b where b free
