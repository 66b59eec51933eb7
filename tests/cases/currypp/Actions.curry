-- The postcondition of an action is about what it returns.
-- kept: post announce
-- violated: post double
-- run none: double 5 >>= print => 9
-- run: announce 2 >>= print => 2 | 3
-- run: announce 0 => violation pre announce
-- run: announce 9 >>= print => violation post announce
-- run: double 4 >>= print => 8
-- run: double 5 >>= print => violation post double
announce'pre :: Int -> Bool
announce'pre n = n > 0

announce'post :: Int -> Int -> Bool
announce'post _ r = r < 10

announce :: Int -> IO Int
announce n = do print n
                return (n + 1)

double'spec :: Int -> Int
double'spec n = 2 * n

double :: Int -> IO Int
double n = return (n + 4)
