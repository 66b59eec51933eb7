-- An overloaded operation is called at Int or at the user's instance, with a type if it needs one.
-- violated: post largest
-- violated: post distinct
-- violated: post total
-- violated: post start
-- violated: post half
-- violated: post keep
-- violated: pre repeatM in repeatM
-- violated: post +++
-- violated: pre positive in size
largest'pre :: Ord a => [a] -> Bool
largest'pre xs = not (null xs)

largest'post :: Ord a => [a] -> a -> Bool
largest'post xs r = all (<= r) xs

largest :: Ord a => [a] -> a
largest xs = foldr1 max (take 2 xs)

distinct'post :: Eq a => [a] -> Int -> Bool
distinct'post _ r = r > 0

distinct :: Eq a => [a] -> Int
distinct []       = 0
distinct (x : xs) = 1 + distinct (filter (/= x) xs)

class Sized a where
  size :: a -> Int

instance Sized Bool where
  size _ = 1

data Gap = Gap Int

instance Sized Gap where
  size (Gap n) = positive n - 2

positive'pre :: Int -> Bool
positive'pre n = n >= 0

positive :: Int -> Int
positive n = n + 1

total'post :: Sized a => [a] -> Int -> Bool
total'post _ r = r >= 0

total :: Sized a => [a] -> Int
total xs = foldr (+) 0 (map size xs)

start'post :: (Num a, Ord a) => Bool -> a -> Bool
start'post _ r = r > 0

start :: (Num a, Ord a) => Bool -> a
start b = if b then 0 else 1

half'post :: (Fractional a, Ord a) => a -> a -> Bool
half'post x r = r <= x

half :: (Fractional a, Ord a) => a -> a
half x = x / 2

keep'post :: (a -> Bool) -> [a] -> [a] -> Bool
keep'post p _ r = all p r

keep :: (a -> Bool) -> [a] -> [a]
keep p xs = dropWhile (not . p) xs

repeatM'pre :: Monad m => Int -> m a -> Bool
repeatM'pre n _ = n >= 0

repeatM :: Monad m => Int -> m a -> m a
repeatM n act = if n == 0 then act else act >> repeatM (n - 2) act

op_x2B2B2B'post :: [a] -> [a] -> [a] -> Bool
op_x2B2B2B'post xs ys r = length r == length xs + length ys

(+++) :: [a] -> [a] -> [a]
xs +++ ys = take 2 xs ++ ys
