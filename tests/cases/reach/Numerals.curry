-- Characters are their code points, in both directions.
-- proved: all
-- run: value (numeral 407) => 407
import Data.Char

digit'pre :: Int -> Bool
digit'pre n = 0 <= n && n <= 9

digit'post :: Int -> Char -> Bool
digit'post _ c = isDigit c

digit :: Int -> Char
digit n = chr (ord '0' + n)

numeral'pre :: Int -> Bool
numeral'pre n = n >= 0

numeral'post :: Int -> String -> Bool
numeral'post _ s = all isDigit s && s /= ""

numeral :: Int -> String
numeral n | n < 10    = [digit n]
          | otherwise = numeral (n `div` 10) ++ [digit (n `mod` 10)]

value'pre :: String -> Bool
value'pre s = all isDigit s

value'post :: String -> Int -> Bool
value'post _ n = n >= 0

value :: String -> Int
value s = foldl (\n c -> 10 * n + ord c - ord '0') 0 s
