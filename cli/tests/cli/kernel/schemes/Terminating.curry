-- The postcondition of a lazy call, by induction along a recursion on parts.
double'post :: [a] -> [a] -> Bool
double'post xs ys = length ys == 2 * length xs

double :: [a] -> [a]
double []       = []
double (x : xs) = x : x : double xs

twin'post :: [a] -> [a] -> Bool
twin'post xs ys = length ys == 2 * length xs

twin :: [a] -> [a]
twin []       = []
twin (x : xs) = x : twin xs
