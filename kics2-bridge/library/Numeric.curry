--- Reading integers. Each reader skips white space and takes all the digits.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : digits -> [(negate n, rest) | (n, rest) <- readNat digits]
  digits       -> readNat digits

readNat, readHex, readOct, readBin :: ReadS Int
readNat text = readInBase 10 isDigit text
readHex text = readInBase 16 isHexDigit text
readOct text = readInBase 8 isOctDigit text
readBin text = readInBase 2 isBinDigit text

readInBase :: Int -> (Char -> Bool) -> ReadS Int
readInBase base isValid text = case span isValid (dropWhile isSpace text) of
  ([], _)        -> []
  (digits, rest) -> [(foldl (\n d -> n * base + digitToInt d) 0 digits, rest)]
