-- A run never grows beyond two.
-- violated: post encode
-- run: encode "aaab" => violation post encode
decode :: [(Int, Char)] -> String
decode = concatMap (uncurry replicate)

encode'post :: String -> [(Int, Char)] -> Bool
encode'post s runs = all ((> 0) . fst) runs && decode runs == s

encode :: String -> [(Int, Char)]
encode []       = []
encode (c : cs) = case encode cs of
  (n, d) : runs | c == d -> (min 2 (n + 1), d) : runs
  runs                   -> (1, c) : runs
