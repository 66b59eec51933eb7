-- That `ord` is not negative says nothing of an `Int`, so no lemma may apply it to one.
-- kept: pre cell in around
-- run: around "A" => violation pre cell
rank'post :: Char -> Int -> Bool
rank'post _ r = r >= 0

rank :: Char -> Int
rank c = ord c

cell'pre :: Char -> Int -> Bool
cell'pre c d = rank c >= 97 && d /= 0

cell :: Char -> Int -> Int
cell _ d = d

around :: String -> [Int]
around s = concatMap (\d -> map (\c -> cell c d) s) [-1, 0, 1]
