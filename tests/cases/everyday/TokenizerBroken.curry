-- A number runs on into the letters behind it.
-- violated: pre decimal in tokenize
-- run: tokenize "2x" => violation pre decimal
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
  | isDigit c = let (ds, rest) = span isAlphaNum s in Number (decimal ds) : tokenize rest
  | isAlpha c = let (as, rest) = span isAlphaNum cs in Name (c : as) : tokenize rest
  | otherwise = Symbol c : tokenize cs
