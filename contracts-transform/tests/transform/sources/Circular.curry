mirror'pre :: [Int] -> Bool
mirror'pre xs = length xs < 100

mirror'post :: [Int] -> [Int] -> Bool
mirror'post xs ys = mirror ys == xs  -- calls a copy

mirror :: [Int] -> [Int]
mirror xs = case xs of
  []     -> []
  y : ys -> mirror ys ++ [y]
