-- A proved property of an import is a lemma, though it is not exported.
-- proved: post pack
import Counting

pack'post :: String -> [(Int, Char)] -> Bool
pack'post cs runs = unpack runs == cs

pack :: String -> [(Int, Char)]
pack []       = []
pack (c : cs) = count 1 c cs
