-- A tab moves to the next multiple of eight, however long the name before it becomes.
-- run: f 1 => 6
-- run: g 2 => 12
-- run: f 0 => violation pre f
f'pre	:: Int -> Bool
f'pre n	= n > 0

f, g	:: Int -> Int
f n	= let	a = n + 1
		b = case a of	2 -> 3
				_ -> 4
	  in	a * b
g n	= f n * length "	" where	unused = 1
					other = 2