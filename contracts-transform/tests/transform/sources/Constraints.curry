same'post xs ys = xs == ys

same, other :: [a] -> [a]
same xs = xs
other xs = xs

caller :: (Show b) => [b] -> String
caller = show . helper
helper xs = same xs

least'post :: Ord e => [e] -> e -> Bool
least'post xs r = all (r <=) xs && r `elem` xs

least :: Eq a => [a] -> a
least = head

enough'post xs r = r `elem` xs

enough :: Integral a => [a] -> a
enough = head

final'spec (_ ++ [x]) = x

final :: [a] -> a
final = head . reverse
