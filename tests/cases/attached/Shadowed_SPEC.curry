module Shadowed_SPEC where

import qualified Shadowed as S

grow'pre :: Int -> Bool
grow'pre limit = limit <= S.limit

least :: Int
least = 0

shrink'pre :: Int -> Bool
shrink'pre least = least > Shadowed_SPEC.least
