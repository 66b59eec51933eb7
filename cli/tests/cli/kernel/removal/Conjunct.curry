-- A proved conjunct goes, and the rest hands over to the whole check unless it answers `True`.
ratio'pre :: Int -> Int -> Bool
ratio'pre a b = a >= 0 && b > 0

ratio :: Int -> Int -> Int
ratio a b = a `div` b

use :: Int -> Int
use b = ratio 1 b
