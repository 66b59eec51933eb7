class Sized a where
  size :: a -> Int
  size'pre :: a -> Bool

f x = go x + size'post
 where go'pre :: Int -> Bool
       go'pre n = n > 0
       go n = n
       f'default _ = 0
       size'post = 1
       one :: Int -> DET Int
       one n = n ? n
