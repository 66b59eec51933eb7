-- A default rule applies when a guard has no value too, not only when it is False.
-- kept: post classify
-- kept: post pick
-- run: classify [] => violation post classify
-- run: pick 1 => violation post pick
classify'post :: [Int] -> Int -> Bool
classify'post _ r = r > 0

classify :: [Int] -> Int
classify xs | head xs >= 0 = 1
            | head xs < 0  = 2
classify'default _ = 0

pick'post :: Int -> Int -> Bool
pick'post n r = r > n

pick :: Int -> DET Int
pick n = n ? n + 1
