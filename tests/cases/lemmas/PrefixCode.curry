-- Decoding needs a lemma with a continuation, which holds only under a premise.
-- proved if: all
data Code = Leaf Char | Fork Code Code

occurs :: Char -> Code -> Bool
occurs c (Leaf d)   = c == d
occurs c (Fork l r) = occurs c l || occurs c r

path'pre :: Code -> Char -> Bool
path'pre t c = occurs c t

path'post :: Code -> Char -> [Bool] -> Bool
path'post t c bits = next t bits == Just (c, [])

path :: Code -> Char -> [Bool]
path (Leaf _) _ = []
path (Fork l r) c | occurs c l = False : path l c
                  | otherwise  = True : path r c

next :: Code -> [Bool] -> Maybe (Char, [Bool])
next (Leaf c)   bs       = Just (c, bs)
next (Fork _ _) []       = Nothing
next (Fork l r) (b : bs) = if b then next r bs else next l bs

decode :: Int -> Code -> [Bool] -> String
decode n t bs | n <= 0    = []
              | otherwise = case next t bs of
                  Nothing        -> []
                  Just (c, rest) -> c : decode (n - 1) t rest

encode'pre :: Code -> String -> Bool
encode'pre t s = all (\c -> occurs c t) s

encode'post :: Code -> String -> [Bool] -> Bool
encode'post t s bits = decode (length s) t bits == s

encode :: Code -> String -> [Bool]
encode _ []       = []
encode t (c : cs) = path t c ++ encode t cs
