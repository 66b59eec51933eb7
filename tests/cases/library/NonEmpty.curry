-- Lists that have a first element.
-- proved if: all
data NonEmpty a = a :| [a]

toList :: NonEmpty a -> [a]
toList (x :| xs) = x : xs

fromList'pre :: [a] -> Bool
fromList'pre xs = not (null xs)

fromList :: [a] -> NonEmpty a
fromList (x : xs) = x :| xs

backwards'post :: NonEmpty a -> NonEmpty a -> Bool
backwards'post xs ys = length (toList ys) == length (toList xs)

backwards :: NonEmpty a -> NonEmpty a
backwards xs = fromList (reverse (toList xs))

greatest'post :: Ord a => NonEmpty a -> a -> Bool
greatest'post xs m = all (<= m) (toList xs)

greatest :: Ord a => NonEmpty a -> a
greatest (x :| xs) = foldr max x xs
