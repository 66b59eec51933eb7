--- Operations on lists beyond those of the Prelude.
module Data.List
  ( elemIndex, elemIndices, find, findIndex, findIndices
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
  , intersperse, intercalate, transpose, diagonal, permutations, replace
  , partition, group, groupBy, split, splitOn, inits, tails, last, init
  , isPrefixOf, isSuffixOf, isInfixOf, sort, sortBy, insertBy
  , sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

infix 5 \\

-- Searching

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

find :: (a -> Bool) -> [a] -> Maybe a
find _ []       = Nothing
find p (x : xs) = if p x then Just x else find p xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex _ []       = Nothing
findIndex p (x : xs) = if p x then Just 0 else fmap (+ 1) (findIndex p xs)

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p list = from 0 list
  where
    from _ []       = []
    from i (x : xs) = if p x then i : from (i + 1) xs else from (i + 1) xs

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _    []       = []
nubBy same (x : xs) = x : nubBy same (filter (\y -> not (same x y)) xs)

delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = deleteEachBy (==) ys xs

deleteEachBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteEachBy _    []       xs = xs
deleteEachBy same (y : ys) xs = deleteEachBy same ys (deleteBy same y xs)

--- The elements that only the first list has, then the second list.
union :: Eq a => [a] -> [a] -> [a]
union []       ys = ys
union (x : xs) ys = if x `elem` ys then union xs ys else x : union xs ys

--- The first list, then each new element of the second, once.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ deleteEachBy same xs (nubBy same ys)

intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy _    []         _          = []
intersectBy _    (_ : _)    []         = []
intersectBy same xs@(_ : _) ys@(_ : _) = filter (\x -> any (same x) ys) xs

-- Rearranging

intersperse :: a -> [a] -> [a]
intersperse _   []               = []
intersperse _   [x]              = [x]
intersperse sep (x : xs@(_ : _)) = x : sep : intersperse sep xs

intercalate :: [a] -> [[a]] -> [a]
intercalate sep xss = concat (intersperse sep xss)

transpose :: [[a]] -> [[a]]
transpose []                = []
transpose ([] : rows)       = transpose rows
transpose ((x : xs) : rows) =
  (x : concatMap (take 1) rows) : transpose (xs : map (drop 1) rows)

--- Reaches every element, even of infinitely many infinite lists.
diagonal :: [[a]] -> [a]
diagonal rows = sweep [] rows
  where
    sweep started (row : waiting) = column (started ++ [row]) waiting
    sweep started []              = if null started then [] else column started []
    column started waiting =
      let left = filter (not . null) started
      in map head left ++ sweep (map tail left) waiting

--- Rearranges the first n elements in every way before it touches the next.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _    []       = []
    moving seen (x : xs) =
      concatMap (placings x xs) (permutations seen) ++ moving (x : seen) xs
    placings _ _    []       = []
    placings x rest (y : ys) =
      (x : y : ys ++ rest) : map (y :) (placings x rest ys)

--- Replaces the element at a position, if there is one.
replace :: a -> Int -> [a] -> [a]
replace _   _ []       = []
replace new i (x : xs) = if i == 0 then new : xs else x : replace new (i - 1) xs

-- Taking apart

--- Reads the whole list before it gives either part.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ []       = ([], [])
partition p (x : xs) = case partition p xs of
  (yes, no) -> if p x then (x : yes, no) else (yes, x : no)

group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []       = []
groupBy same (x : xs) = (x : run) : groupBy same rest
  where (run, rest) = span (same x) xs

--- The pieces between the elements that satisfy the predicate.
split :: (a -> Bool) -> [a] -> [[a]]
split _     []       = [[]]
split isSep (x : xs) =
  if isSep x then [] : split isSep xs else extendFirst x (split isSep xs)

--- The pieces between the occurrences of a separator.
splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn []          _    = error "splitOn called with an empty pattern"
splitOn sep@(_ : _) list = pieces list
  where
    pieces []       = [[]]
    pieces (x : xs)
      | sep `isPrefixOf` (x : xs) = [] : pieces (drop (length sep - 1) xs)
      | otherwise                 = extendFirst x (pieces xs)

extendFirst :: a -> [[a]] -> [[a]]
extendFirst x pieces = (x : head pieces) : tail pieces

inits :: [a] -> [[a]]
inits []       = [[]]
inits (x : xs) = [] : map (x :) (inits xs)

tails :: [a] -> [[a]]
tails []       = [[]]
tails (x : xs) = (x : xs) : tails xs

last :: [a] -> a
last [x]              = x
last (_ : xs@(_ : _)) = last xs

init :: [a] -> [a]
init [_]              = []
init (x : xs@(_ : _)) = x : init xs

isPrefixOf, isSuffixOf, isInfixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys
isSuffixOf xs ys = isPrefixOf (reverse xs) (reverse ys)
isInfixOf xs ys = any (isPrefixOf xs) (tails ys)

-- Sorting

sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

--- A stable merge sort by a less-or-equal relation.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy leq xs
  | half == 0 = xs
  | otherwise = merge leq (sortBy leq (take half xs)) (sortBy leq (drop half xs))
 where half = length xs `div` 2

merge :: (a -> a -> Bool) -> [a] -> [a] -> [a]
merge _   []       ys       = ys
merge _   (x : xs) []       = x : xs
merge leq (x : xs) (y : ys) =
  if leq x y then x : merge leq xs (y : ys) else y : merge leq (x : xs) ys

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _   x []       = [x]
insertBy leq x (y : ys) = if leq x y then x : y : ys else y : insertBy leq x ys

-- Folds and unfolds

sum, product :: Num a => [a] -> a
sum xs = foldl (+) 0 xs
product xs = foldl (*) 1 xs

maximum, minimum :: Ord a => [a] -> a
maximum xs = foldl1 max xs
minimum xs = foldl1 min xs

--- The last of the greatest elements.
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order xs = foldl1 (\x y -> if order x y == GT then x else y) xs

--- The first of the least elements.
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order xs = foldl1 (\x y -> if order x y == GT then y else x) xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f acc list = acc : case list of
  []     -> []
  x : xs -> scanl f (f acc x) xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ end []       = [end]
scanr f end (x : xs) = let rest = scanr f end xs in f x (head rest) : rest

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []               = []
scanr1 _ [x]              = [x]
scanr1 f (x : xs@(_ : _)) = let rest = scanr1 f xs in f x (head rest) : rest

mapAccumL, mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) =
  let here = f state x
      rest = mapAccumL f (fst here) xs
  in (fst rest, snd here : snd rest)
mapAccumR _ state []       = (state, [])
mapAccumR f state (x : xs) =
  let rest = mapAccumR f state xs
      here = f (fst rest) x
  in (fst here, snd here : snd rest)

cycle :: [a] -> [a]
cycle xs@(_ : _) = let ring = xs ++ ring in ring

unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr step seed = case step seed of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
