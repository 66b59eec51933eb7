-- A report shows what the types allow, and is not lost to an argument that fails or never ends.
-- run: tagged [(1, Opaque)] => violation pre tagged
-- run: wrapped (Box (Bag [Plain])) => violation pre wrapped
-- run: lazy 0 failed => violation pre lazy
-- run: lazy 0 (length [1 ..]) => violation pre lazy
-- run: partly (0 : failed) => violation pre partly
-- run: own (Just Opaque) => violation pre own
-- run: größe "ä" => violation pre größe
import Prelude hiding (Maybe (..))

data Opaque = Opaque
data Plain = Plain deriving Show
data Maybe a = Nothing | Just a
data Bag a = Bag [a]
data Box a = Box (Bag a) deriving Show

instance (Ord a, Show a) => Show (Bag a) where
  show (Bag xs) = show xs

tagged'pre :: [(Int, Opaque)] -> Bool
tagged'pre = null

tagged :: [(Int, Opaque)] -> Int
tagged = length

wrapped'pre :: Box Plain -> Bool
wrapped'pre (Box (Bag xs)) = null xs

wrapped :: Box Plain -> Int
wrapped _ = 0

lazy'pre :: Int -> Int -> Bool
lazy'pre n _ = n > 0

lazy :: Int -> Int -> Int
lazy n _ = n

partly'pre :: [Int] -> Bool
partly'pre xs = head xs > 0

partly :: [Int] -> Int
partly = head

own'pre :: Maybe Opaque -> Bool
own'pre m = case m of Nothing -> True
                      Just _  -> False

own :: Maybe Opaque -> Int
own _ = 0

größe'pre :: String -> Bool
größe'pre s = s /= "ä"

größe :: String -> Int
größe = length
