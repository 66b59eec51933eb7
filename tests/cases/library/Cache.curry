-- A cache that forgets the entry which was used least recently.
-- proved if: all
remember'pre :: Eq k => Int -> k -> v -> [(k, v)] -> Bool
remember'pre limit _ _ _ = limit > 0

remember'post :: Eq k => Int -> k -> v -> [(k, v)] -> [(k, v)] -> Bool
remember'post limit key _ _ cache = length cache <= limit && key `elem` map fst cache

remember :: Eq k => Int -> k -> v -> [(k, v)] -> [(k, v)]
remember limit key value cache = take limit ((key, value) : forget key cache)

forget'post :: Eq k => k -> [(k, v)] -> [(k, v)] -> Bool
forget'post key _ cache = key `notElem` map fst cache

forget :: Eq k => k -> [(k, v)] -> [(k, v)]
forget key = filter ((/= key) . fst)
