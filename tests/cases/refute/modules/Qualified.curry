-- Names are spelt as this module imports them, and around those that it defines itself.
-- violated: pre front in next
-- violated: pre front in urgent
import qualified Queue as Q

data Answer = Just Int | Nothing

next :: Q.Queue Int -> Int
next q = Q.front q

urgent :: Maybe Q.Priority -> Int
urgent p = case p of
  Prelude.Just (Q.High n) | n > 2 -> Q.front Q.blank
  _                               -> 0
