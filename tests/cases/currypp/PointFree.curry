-- A wrapper takes as many arguments as its contract, whatever the rules and synonyms spell out.
-- run: gap 2 5 => 3
-- run: gap 5 2 => violation pre gap
-- run: total [1, 2] => 3
-- run: total [] => violation pre total
-- run: total [-4] => violation post total
-- run: shift 1 2 => 3
-- run: shift 0 2 => violation pre shift
-- run: scale 2 3 => 6
-- run: scale 2 (-3) => violation post scale
type Binary a = a -> Unary a
type Unary a = a -> a
type Test a = a -> Bool

gap'pre lo = (lo <=)

gap :: Binary Int
gap = flip (-)

total'pre = not . null
total'post _ = (>= 0)

total :: [Int] -> Int
total = foldr (+) 0

shift'pre :: Test Int
shift'pre = (> 0)

shift :: Int -> Unary Int
shift n = (+ n)

scale'post :: Int -> Int -> Test Int
scale'post = \_ _ r -> r >= 0

scale :: Binary Int
(scale a) b = a * b
