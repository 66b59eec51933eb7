class Sized a where
  size :: a -> Int

data Box = Box { content :: Int }

prim :: Int -> Int
prim external

declared :: Int

reversed xs = xs

reveresd'pre _ = True
unrelated'post _ _ = True
length'post _ n = n >= 0
size'pre _ = True
content'pre _ = True
prim'pre _ = True
declared'spec = 1
op_x2B2B2B'default _ = 1
