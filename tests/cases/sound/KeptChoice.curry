-- Only a removed conjunct is audited. A kept one that chooses may be True once and False the next time.
-- partly: post pick
-- run audit: pick 5 => violation post pick
pick'post :: Int -> Int -> Bool
pick'post x r = r < (10 ? 3) && r >= x

pick :: Int -> Int
pick x = x
