import Data.List (nub)

data Set = Set { members :: [Int], isOpen :: Bool }
type Sorted = [Int]

{-# INVARIANT #-}
{-# INVARIANT distinct, short #-}
{-# INVARIANT distnict #-}
{-# INVARIANT nub #-}
{-# INVARIANT isOpen #-}
{-# INVARIANT count #-}
{-# INVARIANT within #-}
{-# INVARIANT ascending #-}
{-# INVARIANT anything #-}
{-# INVARIANT distinct #-}

distinct :: Set -> Bool
distinct s = nub (members s) == members s

count :: Set -> Int
count = length . members

within :: Int -> Set -> Bool
within n s = count s <= n

ascending :: Sorted -> Bool
ascending xs = and (zipWith (<=) xs (drop 1 xs))

anything _ = True

adder'post :: Int -> (Set -> Set) -> Bool
adder'post _ _ = True

adder :: Int -> Set -> Set
adder n = \s -> s { members = n : members s }
