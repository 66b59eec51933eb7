-- A lazy pattern evaluates nothing until one of its variables is needed, on every front end.
-- run: (pick False failed, pick True (2, 3), unused failed, lambda failed) => (1,2,1,1)
-- run: (guarded 0 failed, guarded 1 (2, 3), hidden failed, nested (1, failed), failed <+> 0) => (0,5,4,1,0)
-- run: (generated failed, bound failed, braces False failed, empty False failed) => ([1],Just 1,1,1)
-- run: (block 0 failed, block 1 (Just 7), local, size (Box failed), twice 2 (2, 5)) => (0,7,1,0,5)
-- run: (\b ~(x, _) -> if b then x else 1) False failed => 1
-- run: (typed (read "[]"), literal 2.5, negative failed, wild failed) => (1,"2.5",1,1)
-- run: pick True (0, 0) => violation pre positive
positive'pre :: Int -> Bool
positive'pre n = n > 0

positive :: Int -> Int
positive n = n

pick :: Bool -> (Int, Int) -> Int
pick b ~(a, _) = positive (if b then a else 1)

unused, lambda, hidden :: (Int, Int) -> Int
unused ~(_, _) = 1
lambda = \ ~(a, _) -> const 1 a
hidden ~(a, b) = const a b
 where a = 4

guarded :: Int -> (Int, Int) -> Int
guarded n ~(a,
            b)
  | n == 0    = 0
  | otherwise = total
 where total = case n of 1 -> a + b
                         _ -> 0

nested :: (Int, (Int, (Int, Int))) -> Int
nested (a, ~(b, ~(c, _))) = const a (b + c)

(<+>) :: (Int, Int) -> Int -> Int
~(a, _) <+> n = if n > 0 then a else 0

generated :: (Int, Int) -> [Int]
generated p = [const 1 a | ~(a, _) <- [p], True]

bound :: (Int, Int) -> Maybe Int
bound p = do
  ~(a, _) <- do Just ()
                Just p
  return (const 1 a)

braces, empty :: Bool -> (Int, Int) -> Int
braces b ~(a, _) = if b then a else 1 where {}
empty b ~(a, _) = if b then a else 1 where

block :: Int -> Maybe Int -> Int
block n ~(Just a) = case n of
  0 -> 0
  _ -> a

local :: Int
local = go False failed
 where go b ~[x] = if b then x else 1

data Box a = Box a

class Sized a where
  size :: a -> Int

instance Sized (Box a) where
  size ~(Box x) = const 0 x

twice :: Int -> (Int, Int) -> Int
twice x ~(x, y) = y

-- Only the patterns say what types these take.
typed ~[True] = 1 :: Int
literal x@ ~1.5 = show x

negative, wild :: Int -> Int
negative ~(-1) = 1
wild ~_ = 1
