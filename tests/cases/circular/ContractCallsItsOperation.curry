-- A true law that mentions its own operation: its check ends, and it is proved.
-- proved: post flipAll
-- run: flipAll [True] => [False]
flipAll'post :: [Bool] -> [Bool] -> Bool
flipAll'post xs ys = flipAll ys == xs

flipAll :: [Bool] -> [Bool]
flipAll xs = map not xs
