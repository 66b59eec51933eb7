-- Capitals are rotated as if they were small letters.
-- violated: pre position in encrypt
-- run: encrypt 3 "Hi" => violation pre position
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
encrypt key plain = [if isAlpha c then rotate c else c | c <- plain]
 where rotate c = letter ((position c + key) `mod` 26)
