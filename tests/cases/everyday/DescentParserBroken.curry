-- A closing parenthesis reads as an empty atom, which consumes nothing.
-- violated: post atom
-- run: expression "()" => violation post atom
type Result = Maybe (Int, String)

progress :: String -> Result -> Bool
progress s = maybe True (\(_, rest) -> length rest < length s)

expression'post :: String -> Result -> Bool
expression'post = progress

expression :: String -> Result
expression s = do
  (x, rest) <- atom s
  case rest of
    '+' : more -> do (y, end) <- expression more
                     return (x + y, end)
    _          -> return (x, rest)

atom'post :: String -> Result -> Bool
atom'post = progress

atom :: String -> Result
atom [] = Nothing
atom (c : cs)
  | isDigit c = Just (ord c - ord '0', cs)
  | c == '('  = case expression cs of
                  Just (x, ')' : rest) -> Just (x, rest)
                  _                    -> Nothing
  | c == ')'  = Just (0, c : cs)
  | otherwise = Nothing
