-- Back ends erase newtypes, so a match on one says nothing of what has been evaluated.
-- kept: pre h in top
-- run all: top 0 => violation pre h
-- run unproved: top 0 => violation pre h
newtype N = N Int

mk'pre :: Int -> Bool
mk'pre n = n > 0

mk :: Int -> N
mk n = N n

h'pre :: Int -> Bool
h'pre n = n > 0

h :: Int -> Int
h n = n

top :: Int -> Int
top n = case mk n of N _ -> h n
