--- Classes and conversions of characters. Letters and digits are those of ASCII.
module Data.Char
  ( isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum
  , isBinDigit, isOctDigit, isHexDigit, isSpace
  , toUpper, toLower, digitToInt, intToDigit, ord, chr
  ) where

isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl :: Char -> Bool
isAscii c = ord c < 128
isLatin1 c = ord c < 256
isAsciiLower c = isLower c
isAsciiUpper c = isUpper c
isControl c = ord c < 32 || ord c >= 127 && ord c < 160

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then chr (ord c - 32) else c
toLower c = if isUpper c then chr (ord c + 32) else c

--- The value of a hexadecimal digit.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c            = ord c - ord '0'
  | c >= 'A' && c <= 'F' = ord c - ord 'A' + 10
  | c >= 'a' && c <= 'f' = ord c - ord 'a' + 10
  | otherwise            = error "Char.digitToInt: argument is not a digit"

--- The hexadecimal digit, in upper case.
intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n < 10  = chr (ord '0' + n)
  | n >= 10 && n < 16 = chr (ord 'A' + n - 10)
  | otherwise         = error "Char.intToDigit: argument not a digit value"
