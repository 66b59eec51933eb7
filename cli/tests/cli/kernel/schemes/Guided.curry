-- Induction along a function that only the goal mentions.
twos :: [a] -> Int
twos []       = 0
twos (_ : xs) = 2 + twos xs

double'post :: [a] -> Int -> Bool
double'post xs r = r == twos xs

double :: [a] -> Int
double xs = 2 * length xs

twin'post :: [a] -> Int -> Bool
twin'post xs r = r == twos xs

twin :: [a] -> Int
twin xs = length xs
