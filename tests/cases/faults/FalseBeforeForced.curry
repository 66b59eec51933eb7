-- The check answers `False` before it looks at `y`, so its proof may not take `y` as evaluated.
-- kept: pre scale in literal
-- kept: pre scale in blamed
-- kept: pre pick in constructor
-- run: literal => violation pre scale
-- run: blamed (-1) => violation pre scale
-- run: constructor [] => violation pre pick
scale'pre :: Int -> Int -> Bool
scale'pre k y = k > 0 && y > 0

scale :: Int -> Int -> Int
scale k y = k * y

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

literal :: Int
literal = scale 0 (head [])

blamed :: Int -> Int
blamed n = if n < 0 then scale 0 (nat n) else 0

pick'pre :: [Int] -> Int -> Bool
pick'pre xs y = not (null xs) && y > 0

pick :: [Int] -> Int -> Int
pick _ y = y

constructor :: [Int] -> Int
constructor xs = if null xs then pick [] (head xs) else 0
