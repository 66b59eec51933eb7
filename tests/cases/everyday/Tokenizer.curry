-- A tokenizer makes no more tokens than there are characters, and no empty name.
-- proved: all
-- run: tokenize "x1 + 42" => [Name "x1",Symbol '+',Number 42]
data Token = Number Int | Name String | Symbol Char
  deriving (Eq, Show)

decimal'pre :: String -> Bool
decimal'pre s = not (null s) && all isDigit s

decimal :: String -> Int
decimal = foldl (\n c -> 10 * n + ord c - ord '0') 0

tokenize'post :: String -> [Token] -> Bool
tokenize'post s tokens = length tokens <= length s && Name "" `notElem` tokens

tokenize :: String -> [Token]
tokenize [] = []
tokenize s@(c : cs)
  | isSpace c = tokenize cs
  | isDigit c = let (ds, rest) = span isDigit s in Number (decimal ds) : tokenize rest
  | isAlpha c = let (as, rest) = span isAlphaNum cs in Name (c : as) : tokenize rest
  | otherwise = Symbol c : tokenize cs
