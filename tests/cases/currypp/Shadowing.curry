{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=contracts --optF=-t #-}
-- Only the calls that mean the operation itself are recursive calls.
-- run: count 2 => 16
-- run: count 0 => violation pre count
-- run: viaOther 1 => violation pre viaOther
-- run: compact' 1 => 1
-- run: pact 0 => violation pre pact
count'pre :: Int -> Bool
count'pre n = n > 0

count :: Int -> Int
count n | n == 0    = 0
        | otherwise = count (n - 1) + a + b + c + d
 where a = let count = 1 in count
       b = (\count -> count 1) (+ 1)
       c = case Just 2 of Just count -> count
       d = head [count | count <- [3]]

viaOther'pre :: Int -> Bool
viaOther'pre n = n > 0

viaOther, other :: Int -> Int
viaOther n = if n == 0 then 0 else other (n - 1)
other = viaOther

compact' :: Int -> Int
compact' n = n

pact'pre :: Int -> Bool
pact'pre n = n > 0

pact :: Int -> Int
pact r = r
