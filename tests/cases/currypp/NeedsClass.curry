-- A signature gains a constraint only where its check needs one, and passes it on to its callers.
-- run: twice [1, 2] => [1,2]
-- run: keep "ab" => "ab"
-- run: length (other [not]) => 1
-- run: smallest [3, 1] => violation post smallest
-- run: mirror [(1, 'a'), (2, 'b')] => [(2,'b'),(1,'a')]
-- run: length (rotate [not, id]) => 2
keep'post xs ys = xs == ys

keep, other :: [a] -> [a]
keep xs = xs
other xs = xs

twice :: [b] -> [b]
twice = keep . keep

smallest'post :: Ord e => [e] -> e -> Bool
smallest'post xs r = all (r <=) xs

smallest :: Eq a => [a] -> a
smallest = head

mirror'spec :: [(k, v)] -> [(k, v)]
mirror'spec = reverse

mirror :: [(a, b)] -> [(a, b)]
mirror = foldl (flip (:)) []

rotate'post xs ys = length xs == length ys

rotate :: [a] -> [a]
rotate xs = drop 1 xs ++ take 1 xs
