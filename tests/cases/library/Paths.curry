-- Normal forms of file paths.
-- proved: all
data Segment = Here | Up | Name String

isName :: Segment -> Bool
isName s = case s of
  Name _ -> True
  _      -> False

resolve'post :: [Segment] -> [Segment] -> Bool
resolve'post path result = all isName result && length result <= length path

resolve :: [Segment] -> [Segment]
resolve path = reverse (foldl step [] path)
 where step stack Here     = stack
       step stack Up       = drop 1 stack
       step stack (Name n) = Name n : stack
