-- A closure passed to a method is called by whichever instance there is.
-- kept: pre nat in visitAll
-- kept: pre nat in deep
-- run: plain => 1
-- run: visitAll Mirror => violation pre nat
-- run: deep 1 => violation pre nat
class Visitor a where
  visit :: a -> (Int -> Int) -> Int
  visit _ f = f 1

data Plain = Plain

data Mirror = Mirror

instance Visitor Plain

instance Visitor Mirror where
  visit _ f = f (-1)

instance Visitor a => Visitor (Maybe a) where
  visit Nothing  _ = 0
  visit (Just x) f = visit x (\n -> f (n - 1))

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

visitAll :: Visitor a => a -> Int
visitAll x = visit x (\n -> nat n)

plain :: Int
plain = visitAll Plain

grow :: Visitor a => Int -> a -> (Int -> Int) -> Int
grow n x f = if n < 0 then visit x f else grow (n - 1) (Just x) f

deep :: Int -> Int
deep n = grow n Plain nat
