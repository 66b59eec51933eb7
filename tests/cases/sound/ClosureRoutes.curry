-- However a closure travels, its calls count.
-- kept: pre nat in continued
-- kept: pre nat in constructed
-- kept: pre nat in chosen
-- kept: pre nat in knotted
-- kept: pre nat in handedOver
-- kept: pre nat in returned
-- run: continued 9 => violation pre nat
-- run: constructed => violation pre nat
-- run: chosen => violation pre nat
-- run: knotted => violation pre nat
-- run: handedOver ($ (-1)) => violation pre nat
-- run: returned => violation pre nat
import Data.Function (fix)

data Call = Call (Int -> Int) Int

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

countDown :: Int -> (Int -> Int) -> Int
countDown n k = if n <= 0 then k 8 else countDown (n - 1) (k . pred)

continued :: Int -> Int
continued n = countDown n (\r -> nat r)

constructed :: [Int]
constructed = [f x | Call f x <- map (Call nat) [1, -1]]

chosen :: Int
chosen = (abs ? nat) (-1)

knotted :: Int
knotted = fix (\again n -> if nat n == 0 then 0 else again (n - 2)) 5

handedOver :: ((Int -> Int) -> Int) -> Int
handedOver user = nat 1 + user (\x -> nat x)

layers :: Int -> (Int -> Int) -> Int -> Int
layers n f = if n <= 0 then f else layers (n - 1) (\x -> f (x - 1))

returned :: Int
returned = layers 7 nat 6
