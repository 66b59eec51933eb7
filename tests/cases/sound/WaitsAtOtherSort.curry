-- One variable is a `Maybe a` to the removed conjunct and a `Maybe Bool` to the kept one.
-- run: let m free in f m m 5 => 0
known :: Maybe a -> Bool
known Nothing  = True
known (Just _) = True

size :: Maybe Bool -> Int
size n = case n of
  Nothing -> 1
  Just _  -> 2

f'post :: Maybe a -> Maybe Bool -> Int -> Int -> Bool
f'post m n k r = known m && size n + k > r

f :: Maybe a -> Maybe Bool -> Int -> Int
f _ _ _ = 0
