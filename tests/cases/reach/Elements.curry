-- Facts about elements, carried through the library's list functions.
-- proved: pre fac
-- proved: post positive
-- proved: pre nat in squares
-- proved: pre nat in folded
-- proved: pre nat in largest
-- proved: pre nat in code
-- run: triangular 2 => [1,1,1]
import Data.List
import Data.Char

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac'post :: Int -> Int -> Bool
fac'post _ r = r > 0

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

comprehension :: Int -> Int
comprehension n = sum [fac i | i <- [0 .. n]]

mapped :: [Int] -> [Int]
mapped xs = map fac (map abs xs)

filtered :: [Int] -> [Int]
filtered xs = map fac (filter (> 0) xs)

indexed :: [a] -> [Int]
indexed xs = [fac i | (i, _) <- zip [0 ..] xs]

printed :: Int -> IO ()
printed n = mapM_ (\i -> print (fac i)) [1 .. n]

reversed'pre :: [Int] -> Bool
reversed'pre xs = all (>= 0) xs

reversed :: [Int] -> [Int]
reversed xs = map fac (reverse xs)

lengths :: [[a]] -> [Int]
lengths xss = map (fac . length) xss

digits :: Int -> Int
digits n = let (q, r) = divMod (abs n) 10 in fac q + fac r

triangular :: Int -> [Int]
triangular n = [fac (i - j) | i <- [1 .. n], j <- [1 .. i]]

descending :: Int -> Int
descending n = foldr (\i acc -> fac i + acc) 0 [n, n - 1 .. 0]

prefix :: [Int] -> [Int]
prefix xs = map fac (takeWhile (>= 0) xs)

joined :: Int -> [Int]
joined n = map fac (replicate n 3 ++ [1, 2])

squares :: [Int] -> Int
squares xs = nat (sum (map (\x -> x * x) xs))

optional :: Maybe Int -> Maybe Int
optional m = fmap (fac . abs) m

positive'post :: Int -> [Int] -> Bool
positive'post _ r = all (> 0) r

positive :: Int -> [Int]
positive n = map fac [1 .. n]

partitioned :: [Int] -> Int
partitioned xs = let (ps, _) = partition (>= 0) xs in sum (map fac ps)

folded :: Int -> Int
folded n = nat (foldl (\a x -> a + abs x) 0 [1 .. n])

weighted :: [Int] -> [Int]
weighted xs = zipWith (\i x -> fac i * x) [0 .. length xs - 1] xs

digit :: Char -> Int
digit c = if isDigit c then fac (ord c - ord '0') else 0

code :: Char -> Int
code c = nat (ord c)

largest :: [Int] -> Int
largest xs = nat (maximum (0 : xs))

powers :: Int -> [Int]
powers n = map fac (take n (iterate (* 2) 1))

sorted :: [Int] -> [Int]
sorted xs = map fac (sort (nub [x | x <- xs, x >= 0]))

interactive :: Int -> IO ()
interactive n = do
  s <- getLine
  let k = length s
  if n > 0 then print (fac n) else print (fac k)
