-- The guard holds for the captured variable, and the closure's own argument is anybody's.
-- kept: pre nat in subtracter
-- kept: pre nat in table
-- run: subtracter 3 5 => violation pre nat
-- run: map (\h -> run h (-1)) table => violation pre nat
data Handler = Handler { run :: Int -> Int }

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

subtracter :: Int -> Int -> Int
subtracter n = if n >= 0 then \m -> nat (n - m) else id

table :: [Handler]
table = let h = Handler nat in if run h 1 > 0 then [h] else []
