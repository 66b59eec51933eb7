-- A rotation cipher on letter positions.
-- proved: all
-- run: encrypt 3 "xyz!" => "abc!"
-- run: encrypt (-1) "a" => "z"
position'pre :: Char -> Bool
position'pre = isLower

position'post :: Char -> Int -> Bool
position'post _ n = 0 <= n && n < 26

position :: Char -> Int
position c = ord c - ord 'a'

letter'pre :: Int -> Bool
letter'pre n = 0 <= n && n < 26

letter :: Int -> Char
letter n = chr (ord 'a' + n)

encrypt'post :: Int -> String -> String -> Bool
encrypt'post _ plain secret = length secret == length plain

encrypt :: Int -> String -> String
encrypt key plain = [if isLower c then rotate c else c | c <- plain]
 where rotate c = letter ((position c + key) `mod` 26)
