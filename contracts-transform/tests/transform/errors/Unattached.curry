data Account = Account { balance :: Int, withdraw'pre :: Bool, balance'post :: Int }

class Shape a where
  area, area'post :: a -> Int

withdraw :: Account -> Int
withdraw account = total + helper 1
 where total = go [balance account]
       go = foldr (+) 0
       go'pre = all (> 0)
       withdraw'post = \_ r -> r > 0
       helper n = n
        where (helper'pre, _) = ((> 0), ())

guarded xs = if step'pre xs then step xs else 0
 where step = foldr (+) 0
       step'pre = all (> 0)

(<+>) a b = a + b
op_x3C2B3E a b = a - b
op_x3C2B3E'pre _ _ = True
