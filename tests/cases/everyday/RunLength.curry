-- Run-length encoding can be undone.
-- proved: all
-- run: encode "aaabcc" => [(3,'a'),(1,'b'),(2,'c')]
decode :: [(Int, Char)] -> String
decode = concatMap (uncurry replicate)

encode'post :: String -> [(Int, Char)] -> Bool
encode'post s runs = all ((> 0) . fst) runs && decode runs == s

encode :: String -> [(Int, Char)]
encode []       = []
encode (c : cs) = case encode cs of
  (n, d) : runs | c == d -> (n + 1, d) : runs
  runs                   -> (1, c) : runs
