-- A contract's own precondition is a check like any other, so the contract that calls it stays.
-- kept: pre f in top
-- run: top 5 => violation pre f'pre
f'pre'pre :: Int -> Bool
f'pre'pre n = n /= 5

f'pre :: Int -> Bool
f'pre x = x * x >= 0

f :: Int -> Int
f x = x

top :: Int -> Int
top x = f x
