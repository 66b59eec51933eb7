-- `hiding` also hides what was generated for an operation, so a re-export does not clash.
-- run: size 0 => 1
module HiddenReexport (module HiddenReexport, module SizeBase) where

import SizeBase hiding (size, size'pre)

size'pre :: Int -> Bool
size'pre n = n /= 5

size :: Int -> Int
size n = n + 1
