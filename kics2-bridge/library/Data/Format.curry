--- The conversions of `format` and `printf` quotations. It stands in for the package `printf`.
module Data.Format (showChar, showInt, showFloat, showString) where

import Prelude hiding (showChar, showString)

import Data.Char (digitToInt, toUpper)

--- The conversion's letter, its flags, its width, its precision, and the value.
type ShowSpec a = Char -> Maybe String -> Maybe Int -> Maybe Int -> a -> String

showChar :: ShowSpec Char
showChar _ flags width _ c = padded ' ' flags width [c]

showString :: ShowSpec String
showString _ flags width precision text = padded ' ' flags width (maybe id take precision text)

--- In base 8 and 16, a negative number is shown as its complement in 32 bits.
showInt :: ShowSpec Int
showInt letter flags width precision n = padded filler flags width (inCase letter shown)
 where
  filler = if precision == Nothing then zeroIfAsked flags else ' '
  shown
    | letter == 'o'      = prefix "0" ++ digits 8 unsigned
    | letter `elem` "xX" = prefix "0x" ++ digits 16 unsigned
    | otherwise          = sign flags (n < 0) ++ digits 10 (abs n)
  prefix text = if has '#' flags && n /= 0 then text else ""
  digits base m = fillLeft '0' (maybe 1 id precision) (inBase base m)
  unsigned = if n < 0 then n `mod` 4294967296 else n

--- It rounds the digits that `show` gives, a half upward. The default precision is 1.
showFloat :: ShowSpec Float
showFloat letter flags width precision x =
  padded (zeroIfAsked flags) flags width (sign flags (x < 0) ++ inCase letter shown)
 where
  places = maybe 1 id precision
  (mantissa, power) = decimal (abs x)
  shown
    | not (isDigit (head (show (abs x)))) = show (abs x)
    | letter == 'f' = fixed power
    | otherwise     = fixed (power - magnitude) ++ "e" ++ exponent
  magnitude = if mantissa == 0 then -1 else length (show mantissa) - 1 + power
  exponent = (if magnitude < 0 then '-' else '+') : fillLeft '0' 2 (show (abs magnitude))
  fixed p =
    let digits = fillLeft '0' (places + 1) (show (scaled mantissa (p + places)))
        (whole, fraction) = splitAt (length digits - places) digits
    in whole ++ (if places > 0 || has '#' flags then '.' : fraction else "")

--- The `(m, p)` for which a number is `m * 10 ^ p`.
decimal :: Float -> (Int, Int)
decimal x = (number (whole ++ fraction), exponent (drop 1 rest) - length fraction)
 where
  (whole, afterWhole) = span isDigit (show x)
  (fraction, rest) = span isDigit (drop 1 afterWhole)
  exponent text = if take 1 text == "-" then negate (number text) else number text
  number text = foldl (\n d -> 10 * n + digitToInt d) 0 (filter isDigit text)

--- `m * 10 ^ p`, rounded.
scaled :: Int -> Int -> Int
scaled m p
  | p >= 0    = m * 10 ^ p
  | otherwise = let divisor = 10 ^ negate p in (m + divisor `div` 2) `div` divisor

inBase :: Int -> Int -> String
inBase base n = (if n < base then "" else inBase base (n `div` base)) ++ [digit]
 where
  digit = "0123456789abcdef" !! (n `mod` base)

inCase :: Char -> String -> String
inCase letter text = if isUpper letter then map toUpper text else text

sign :: Maybe String -> Bool -> String
sign flags isNegative
  | isNegative    = "-"
  | has '+' flags = "+"
  | has ' ' flags = " "
  | otherwise     = ""

zeroIfAsked :: Maybe String -> Char
zeroIfAsked flags = if has '0' flags then '0' else ' '

--- Unlike in C, zeros come before the sign.
padded :: Char -> Maybe String -> Maybe Int -> String -> String
padded _      _     Nothing      text = text
padded filler flags (Just width) text
  | has '-' flags = text ++ replicate (width - length text) ' '
  | otherwise     = fillLeft filler width text

fillLeft :: Char -> Int -> String -> String
fillLeft filler width text = replicate (width - length text) filler ++ text

has :: Char -> Maybe String -> Bool
has flag flags = maybe False (elem flag) flags
