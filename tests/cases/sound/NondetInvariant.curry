-- A precondition that was True on entry may be False when it is asked again.
-- kept: pre walk in walk
-- run: walk 15 1 => violation pre walk
walk'pre :: Int -> Int -> Bool
walk'pre x _ = x < (20 ? 10)

walk :: Int -> Int -> Int
walk x n = if n <= 0 then x else walk x (n - 1)
