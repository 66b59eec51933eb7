-- Formats and regular expressions, with the values that the packages `printf` and `regexp` give.
-- proved: all
-- run: sign 0 => "zero"
-- run: padded => "  -42;0042;ff  ;0XFF;+7;0000-42;ffffffd6;50%"
-- run: floats => "3.142;  2.5;3.14E+02;-3;10.0"
-- run: texts => "ab   ;  x;a, b"
-- run: map isMail ["a.b@c.de", "a@b", "@c.de"] => [True,False,False]
-- run: parts => [(0,["ab=12"]),(1,["ab"]),(2,["1","2"])]
-- run: searches => (1,[1,2],["a","aa","a"],["a","aa"])
-- run: anchors => [True,False,True,False]
-- run: map (isBinary 0 1) [[0,1,1],[0,2]] => [True,False]
module Quotations where

import Data.Format
import RegExp

half'pre :: Int -> Bool
half'pre n = even n

half :: Int -> Int
half n = n `div` 2

-- The block opens after a quotation, on its line.
sign :: Int -> String
sign n = case ``format "%d", half (2 * n)'' of "0" -> "zero"
                                               _   -> "other"

padded, floats, texts :: String
padded = ``format "%5d;%.4i;%-4x;%#X;%+d;%07d;%x;%d%%", -42, 42, 255, 255, 7, -42, -42, 50''
floats = ``format "%.3f;%*f;%.2E;%.f;%f", 3.14159, 5, 2.5, 314.159, -2.5, 9.96''
texts = ``format "%-5.2s;%3c;%s", "abc", 'x', "a, b"''

isMail :: String -> Bool
isMail = match ``regex
  [a-z]([a-z\.])*
  @
  ([:alnum:]+\.)+[a-z]{2,4}''

parts :: [(Int, [String])]
parts = capture ``regex /([a-z]+)/=(/([:digit:])/)*'' "ab=12"

searches :: (Int, [Int], [String], [String])
searches = (grepPos r text, grep r text, grepShow r text, grepShowUnique r text)
 where
  r = ``regex a+''
  text = "baab"

anchors :: [Bool]
anchors = [match r text | r <- [``regex ^a'', ``regex b$''], text <- ["ab", "ba"]]

isBinary :: Int -> Int -> [Int] -> Bool
isBinary zero one = match ``regex (<zero>|<one>)*''
