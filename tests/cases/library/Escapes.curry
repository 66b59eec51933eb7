-- Escaping a separator in text.
-- proved: all
unescape :: String -> String
unescape [] = []
unescape (c : cs) | c /= '\\' = c : unescape cs
                  | otherwise = case cs of
                      []     -> []
                      d : ds -> d : unescape ds

escape'post :: String -> String -> Bool
escape'post text escaped = unescape escaped == text && length escaped >= length text

escape :: String -> String
escape = concatMap (\c -> if c `elem` "\\," then ['\\', c] else [c])
