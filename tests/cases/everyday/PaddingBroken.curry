-- An odd gap loses a space.
-- violated: post centre
-- run: centre 6 "abc" => violation post centre
spaces'pre :: Int -> Bool
spaces'pre n = n >= 0

spaces'post :: Int -> String -> Bool
spaces'post n s = length s == n

spaces :: Int -> String
spaces n = replicate n ' '

centre'pre :: Int -> String -> Bool
centre'pre width s = length s <= width

centre'post :: Int -> String -> String -> Bool
centre'post width _ line = length line == width

centre :: Int -> String -> String
centre width s = spaces before ++ s ++ spaces before
 where gap    = width - length s
       before = gap `div` 2

row'pre :: Int -> [String] -> Bool
row'pre width _ = width >= 0

row'post :: Int -> [String] -> [String] -> Bool
row'post width _ cells = all (\cell -> length cell == width) cells

row :: Int -> [String] -> [String]
row width = map (centre width . take width)
