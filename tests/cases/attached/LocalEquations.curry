-- A local equation binds a pattern if its head is a constructor, whatever its first letter.
-- run: hidden 3 => violation post hidden
-- run: hiddenByInfix 3 => violation post hiddenByInfix
-- run: seen 3 => 3
-- run: seenByOperator 3 => 3
-- run: hiddenByError 3 => violation post hiddenByError
data Box = box (Int -> Int) | both (Int -> Int) Int

hidden, hiddenByInfix, hiddenByError, seen, seenByOperator :: Int -> Int
hidden n = n
hiddenByInfix n = n
hiddenByError n = n
seen n = n
seenByOperator n = n

hidden'post :: Int -> Int -> Bool
hidden'post n r = let box hidden = box (+ 100) in r == hidden n

hiddenByInfix'post :: Int -> Int -> Bool
hiddenByInfix'post n r = r == hiddenByInfix n
 where hiddenByInfix `both` _ = both (+ 100) 0

hiddenByError'post :: Int -> Int -> Bool
hiddenByError'post _ r = let UserError hiddenByError = userError "x" in r == length hiddenByError

seen'post :: Int -> Int -> Bool
seen'post n r = let Twice seen = seen + seen in Twice r == 2 * seen n

seenByOperator'post :: Int -> Int -> Bool
seenByOperator'post n r = let seenByOperator :+ k = seenByOperator + k in r :+ 0 == seenByOperator n
