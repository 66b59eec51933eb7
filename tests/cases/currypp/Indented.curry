-- The declarations start on the header's line, and the module hides what a check is made of.
-- run: root 10 => 3
-- run: root (-1) => violation pre root
-- run: wrong 2 => violation post wrong
module Indented where import Prelude hiding (seq, error, show, (==), (&&), (++), (?), Bool(..))
                      import qualified Prelude as P

                      data Bool = True | False

                      seq, error :: Int
                      seq = 1
                      error = 2

                      root'pre :: Int -> P.Bool
                      root'pre n = n >= 0

                      root :: Int -> Int
                      root n = go 0 where go k | (k + 1) * (k + 1) > n = k
                                               | otherwise = go (k + seq)

                      wrong'spec, wrong :: Int -> Int
                      wrong'spec n = n
                      wrong n = n + error
