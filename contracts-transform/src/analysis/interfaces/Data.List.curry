module Data.List where

infix 5 \\

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
isPrefixOf, isSuffixOf, isInfixOf :: Eq a => [a] -> [a] -> Bool
nub :: Eq a => [a] -> [a]
delete :: Eq a => a -> [a] -> [a]
group :: Eq a => [a] -> [[a]]
elemIndex :: Eq a => a -> [a] -> Maybe Int
sort :: Ord a => [a] -> [a]
maximum, minimum :: Ord a => [a] -> a
sum, product :: Num a => [a] -> a
sortBy, nubBy :: (a -> a -> Bool) -> [a] -> [a]
insertBy, deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
maximumBy, minimumBy :: (a -> a -> Ordering) -> [a] -> a
find :: (a -> Bool) -> [a] -> Maybe a
findIndex :: (a -> Bool) -> [a] -> Maybe Int
partition :: (a -> Bool) -> [a] -> ([a], [a])
last :: [a] -> a
init, cycle :: [a] -> [a]
inits, tails, permutations :: [a] -> [[a]]
transpose :: [[a]] -> [[a]]
intersperse :: a -> [a] -> [a]
intercalate :: [a] -> [[a]] -> [a]
scanl :: (a -> b -> a) -> a -> [b] -> [a]
scanr :: (a -> b -> b) -> b -> [a] -> [b]
unfoldr :: (a -> Maybe (b, a)) -> a -> [b]
