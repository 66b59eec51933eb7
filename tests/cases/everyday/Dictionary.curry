-- An association list: what is stored is found, and what is removed is not.
-- proved: all
-- run: lookup "b" (store "b" 3 [("a", 1), ("b", 2)]) => Just 3
-- run: remove "a" [("a", 1), ("b", 2), ("a", 3)] => [("b",2)]
import Data.Maybe (isNothing)

type Table = [(String, Int)]

store'post :: String -> Int -> Table -> Table -> Bool
store'post key value old new = lookup key new == Just value && length new >= length old

store :: String -> Int -> Table -> Table
store key value [] = [(key, value)]
store key value ((k, v) : rest) | k == key  = (k, value) : rest
                                | otherwise = (k, v) : store key value rest

remove'post :: String -> Table -> Table -> Bool
remove'post key _ new = isNothing (lookup key new)

remove :: String -> Table -> Table
remove _   [] = []
remove key (entry : rest) | key == fst entry = remove key rest
                          | otherwise        = entry : remove key rest
