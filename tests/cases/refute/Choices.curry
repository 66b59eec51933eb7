-- A violation on a later alternative counts, unless an earlier one ends the run or never does.
-- violated: post pick
-- violated: post split
-- not violated: post afterError
-- not violated: post afterLoop
pick'post :: [Int] -> Int -> Bool
pick'post xs r = r `elem` xs

pick :: [Int] -> Int
pick (x : _)      = x
pick (_ : y : ys) = pick (y + 1 : ys)

split'post :: [Bool] -> ([Bool], [Bool]) -> Bool
split'post _ (front, back) = length front <= length back

split :: [Bool] -> ([Bool], [Bool])
split xs | front ++ back =:= xs = (front, back) where front, back free

afterError'post :: Int -> Int -> Bool
afterError'post _ r = r >= 0

afterError :: Int -> Int
afterError _ = error "first" ? -1

afterLoop'post :: Int -> Int -> Bool
afterLoop'post _ r = r >= 0

afterLoop :: Int -> Int
afterLoop n = squaring (abs n + 2) ? -1

squaring :: Int -> Int
squaring n = if n == 0 then 0 else squaring (n * n)
