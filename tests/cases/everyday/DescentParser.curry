-- A recursive-descent parser consumes input whenever it succeeds.
-- proved: all
-- run: expression "(1+2)+3!" => Just (6,"!")
-- run: expression "(1" => Nothing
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
  | otherwise = Nothing
