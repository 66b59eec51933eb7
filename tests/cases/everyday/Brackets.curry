-- Matching brackets with a counter; a printed tree is balanced.
-- proved: pre closes in closes
-- gap: proved: post render
-- not violated: all
-- run: render (Pair Unit (Pair Unit Unit)) => "(.(..))"
-- run: closes 0 "())(" => False
data Shape = Unit | Pair Shape Shape

closes'pre :: Int -> String -> Bool
closes'pre open _ = open >= 0

closes :: Int -> String -> Bool
closes open []       = open == 0
closes open (c : cs) | c == '('  = closes (open + 1) cs
                     | c == ')'  = open > 0 && closes (open - 1) cs
                     | otherwise = closes open cs

render'post :: Shape -> String -> Bool
render'post _ s = closes 0 s

render :: Shape -> String
render Unit       = "."
render (Pair a b) = "(" ++ render a ++ render b ++ ")"
