infixl 7 //

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

op_x2F2F'pre :: Int -> Int -> Bool
op_x2F2F'pre n d
  | n > 0     = d /= 0 && (n > d && valid d)
  | n == 0    = d > 0 || d < 0 && True
  | otherwise = case d of 0 -> False
                          _ -> if d > n then d < 9 && True else d `mod` 2 == 0

(//) :: Int -> Int -> Int
n // d = n `div` d

valid'pre :: Int -> Bool
valid'pre _ = True

valid :: Int -> Bool
valid _ = True

nested, chain, shadowed :: Int
nested = nat (nat 1)
chain = 1 // 2 // 3 + 4 // (5 // 6) + ((//) 7) 8
shadowed = let nat = negate in nat 1

partial :: [Int -> Int]
partial = [nat, (// 2), (3 // 4 //), \x -> nat $ x]

matched :: Int -> Int
matched (nat x) = y where y = nat x

instance Num Bool where
  fromInt n = nat n > 0
