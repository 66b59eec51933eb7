module Data.Char where

isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl :: Char -> Bool
toUpper, toLower :: Char -> Char
digitToInt :: Char -> Int
intToDigit :: Int -> Char
