-- However a specification comes by its choices, a result among its values is no violation, and another is.
-- run: (inField (Box [1, 2]), viaHelper True, anyNumber 3, anyRest [1]) => (2,True,(3,7),[1,5,6])
-- run: twice (\x -> x ? x + 1) 0 => 0 | 1 | 2
-- run: call (Wrapped (\x -> x ? x + 1)) => 0 | 1
-- run: kept 0 0 => 0 | 1
-- run: wrongNumber 3 => violation post wrongNumber
-- run: once (+ 1) 0 => violation post once
data Box = Box { items :: [Int] }

data Flags = Flags { given :: Bool, open :: Bool }

data Wrapped = Wrapped (Int -> Int)

inField'spec, inField :: Box -> Int
inField'spec Box { items = _ ++ [x] ++ _ } = x
inField (Box xs) = xs !! 1

blank :: Flags
blank = Flags {}

viaHelper'spec, viaHelper :: Bool -> Bool
viaHelper'spec b = not (open blank { given = b })
viaHelper b = b

anyNumber'spec, anyNumber, wrongNumber'spec, wrongNumber :: Int -> (Int, Int)
anyNumber'spec n = (n, _)
anyNumber n = (n, 7)
wrongNumber'spec n = (n, unknown)
wrongNumber n = (n + 1, 7)

anyRest'spec, anyRest :: [Int] -> [Int]
anyRest'spec xs = xs ++ rest where rest free
anyRest xs = xs ++ [5, 6]

twice'spec, twice, once'spec, once :: (Int -> Int) -> Int -> Int
twice'spec f x = f (f x)
twice f x = let y = f x in f y
once'spec f x = f x
once _ x = x

call'spec, call :: Wrapped -> Int
call'spec (Wrapped f) = f 0
call (Wrapped f) = f 0

chooser :: Int -> DET (Int -> Int)
chooser _ = maybeNext

maybeNext :: Int -> Int
maybeNext x = x ? x + 1

kept'spec, kept :: Int -> Int -> Int
kept'spec a b = (chooser a) b
kept _ b = b ? b + 1
