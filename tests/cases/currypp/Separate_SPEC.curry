module Separate_SPEC where

  import Data.Maybe (isJust)
  import Separate as S

  even :: Int -> Int -> Bool
  even n r = r == 2 * n

  double'pre :: Int -> Bool
  double'pre n = isJust checked && null (S.evens [])
    where checked = case n >= 0 of
                      True  -> Just n
                      False -> Nothing

  double'post :: Int -> Int -> Bool
  double'post n r = even n r
