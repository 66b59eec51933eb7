-- The counter may fall below zero.
-- violated: pre closes in closes
-- run: closes 0 "())(" => violation pre closes
data Shape = Unit | Pair Shape Shape

closes'pre :: Int -> String -> Bool
closes'pre open _ = open >= 0

closes :: Int -> String -> Bool
closes open []       = open == 0
closes open (c : cs) | c == '('  = closes (open + 1) cs
                     | c == ')'  = open >= 0 && closes (open - 1) cs
                     | otherwise = closes open cs

render'post :: Shape -> String -> Bool
render'post _ s = closes 0 s

render :: Shape -> String
render Unit       = "."
render (Pair a b) = "(" ++ render a ++ render b ++ ")"
