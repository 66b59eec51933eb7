-- rejected: a class method cannot have one
class Sized a where
  size :: a -> Int

size'post :: a -> Int -> Bool
size'post _ n = n >= 0
