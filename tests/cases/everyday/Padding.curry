-- Laying out text in columns of a fixed width.
-- proved: all
-- run: centre 6 "abc" => " abc  "
-- run: row 3 ["a", "long"] => [" a ","lon"]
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
centre width s = spaces before ++ s ++ spaces (gap - before)
 where gap    = width - length s
       before = gap `div` 2

row'pre :: Int -> [String] -> Bool
row'pre width _ = width >= 0

row'post :: Int -> [String] -> [String] -> Bool
row'post width _ cells = all (\cell -> length cell == width) cells

row :: Int -> [String] -> [String]
row width = map (centre width . take width)
