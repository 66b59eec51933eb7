-- Every list operation of the Prelude and of Data.List.
import Control.Search.Unsafe (isFail)
import Data.List

main :: IO ()
main = basics >> searching >> sets >> rearranging >> splitting >> folding >> partial

ns, none :: [Int]
ns = [3, 1, 4, 1, 5, 9, 2, 6]
none = []

byKey :: (Int, Char) -> (Int, Char) -> Ordering
byKey a b = compare (fst a) (fst b)

basics :: IO ()
basics = do
  putStrLn "# basics"
  print (head ns, tail ns, last ns, init ns, ns !! 5)
  print (null ns, null none, length ns, reverse ns, ns ++ [0])
  print (map (* 2) ns, filter even ns, concat [ns, none, [7]], concatMap show ns)
  print [(take n ns, drop n ns) == splitAt n ns | n <- [-1 .. 9]]
  print [splitAt n "abc" | n <- [-1 .. 4]]
  print (takeWhile (< 5) ns, dropWhile (< 5) ns, span odd ns, break (> 4) ns)
  print [and [], or [], and [True, False], or [False, True], any even ns, all even ns]
  print (elem 9 ns, notElem 9 ns, lookup 1 (zip ns "abcd"), lookup 0 (zip ns "abcd"))
  print (replicate 3 'x', replicate (-1) 'x', take 3 (repeat 'y'), take 4 (iterate (* 2) (head ns)))
  print (zip3 ns "ab" [True, False, True], zipWith (-) ns (tail ns), zipWith3 (\a b c -> a * b + c) ns ns [1, 2])
  print (unzip (zip ns "abc"), unzip3 (zip3 ns "ab" "cd"))

searching :: IO ()
searching = do
  putStrLn "# searching"
  print (elemIndex 1 ns, elemIndex 7 ns, elemIndices 1 ns)
  print (find even ns, find (> 9) ns, findIndex even ns, findIndices odd ns)
  print [[f a "abab" | a <- ["", "ab", "ba", "b", "ababa"]] | f <- [isPrefixOf, isSuffixOf, isInfixOf]]
  print [isPrefixOf "" "", isSuffixOf "" "", isInfixOf "" "", isInfixOf "a" ""]

sets :: IO ()
sets = do
  putStrLn "# sets"
  print (nub ns, nubBy (<) ns, delete 1 ns, delete 7 ns, deleteBy (<) 3 ns)
  print (ns \\ [1, 9, 7], "aab" \\ "aaa")
  print (union "abcab" "cdaad", unionBy (==) "abca" "cdaad", unionBy (<) [2] ns)
  print (intersect "abca" "cdaad", intersectBy (<) ns [3], intersectBy (==) ns none)

rearranging :: IO ()
rearranging = do
  putStrLn "# rearranging"
  print (map (intersperse ',') ["", "a", "abc"], intercalate ", " ["a", "", "b"])
  print (transpose ["abc", "def"], transpose ["abc", "def", "ghi"], transpose [none, none])
  print (diagonal ["abc", "def", "ghi"], diagonal ["a", "", "bcd", "efgh", "i"], diagonal [none])
  print (map permutations ["", "a", "abc"])
  print (permutations "abcd")
  print [replace 'x' i "abc" | i <- [-1 .. 3]]
  print (sort ns, sort none, sortBy (>=) ns, sort ["b", "ab", "", "a"], insertBy (<=) 4 [1, 4, 7 :: Int])
  print [sortBy (\a b -> fst a `f` fst b) (zip [2, 1, 2, 1, 2, 1, 1 :: Int] "abcdefg") | f <- [(<=), (<)]]

splitting :: IO ()
splitting = do
  putStrLn "# splitting"
  print (partition even ns, group "aabccc", groupBy (<) ns, group "")
  print (map (split (== ',')) ["", ",", "a,b", ",a,,b,"])
  print (map (splitOn ",,") ["", ",", ",,", ",,a,,,b,,", "a,b"], splitOn "," "a,,b")
  print (inits "abc", tails "abc", inits "", tails "")

folding :: IO ()
folding = do
  putStrLn "# folding"
  print (foldl (-) 0 ns, foldr (-) 0 ns, foldl1 (-) ns, foldr1 (-) ns)
  print (sum ns, product ns, sum none, product none, sum [0.1, 0.2, 0.3 :: Float])
  print (maximum ns, minimum ns, maximumBy byKey (zip [1, 2, 2, 1] "abcd"), minimumBy byKey (zip [2, 1, 1, 2] "abcd"))
  print (scanl (-) 0 ns, scanl1 (-) ns, scanl1 (-) none)
  print (scanr (-) 0 ns, scanr1 (-) ns, scanr1 (-) none)
  print (mapAccumL (\s x -> (s + x, s * x)) 0 ns, mapAccumR (\s x -> (s + x, s * x)) 0 ns)
  print (take 5 (cycle "ab"), unfoldr (\n -> if n > 0 then Just (n, n - 2) else Nothing) (length ns))

partial :: IO ()
partial = do
  putStrLn "# no value"
  print (map isFail [head none, last none, ns !! 8, ns !! (-1), foldl1 (+) none, foldr1 (+) none])
  print (map isFail [maximum none, minimum none, head (cycle none), length (tail none), length (init none)])
