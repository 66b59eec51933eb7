-- Maps from bit strings.
-- proved if: all
data Trie a = Tip | Fork (Maybe a) (Trie a) (Trie a)

find :: [Bool] -> Trie a -> Maybe a
find _        Tip          = Nothing
find []       (Fork v _ _) = v
find (b : bs) (Fork _ l r) = find bs (if b then r else l)

store'post :: Eq a => [Bool] -> a -> Trie a -> Trie a -> Bool
store'post key v _ t = find key t == Just v

store :: Eq a => [Bool] -> a -> Trie a -> Trie a
store key v Tip = case key of
  []     -> Fork (Just v) Tip Tip
  b : bs -> if b then Fork Nothing Tip (store bs v Tip) else Fork Nothing (store bs v Tip) Tip
store [] v (Fork _ l r) = Fork (Just v) l r
store (b : bs) v (Fork w l r) | b         = Fork w l (store bs v r)
                              | otherwise = Fork w (store bs v l) r
