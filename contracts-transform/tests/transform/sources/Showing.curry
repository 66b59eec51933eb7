data Secret = Secret
data Tree a = Leaf | Node (Tree a) a deriving Show
type Name = String

f'pre :: Name -> Tree a -> Tree b -> [(Int, Secret)] -> (Int -> Int) -> Int -> Bool
f'pre n s t ps g _ = n `seq` s `seq` t `seq` ps `seq` g 0 > 0

f :: Show a => Name -> Tree a -> Tree b -> [(Int, Secret)] -> (Int -> Int) -> Int -> ()
f _ _ _ _ _ _ = ()

ask'post prompt answer = answer /= prompt

ask prompt = putStr prompt >> getLine
