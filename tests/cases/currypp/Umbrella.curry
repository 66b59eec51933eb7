-- Two modules with contracts can be exported together.
-- proved: pre up in main
-- run: main => 4
module Umbrella (module ObsoleteImport, module Conditional, main) where

import Conditional
import ObsoleteImport
import qualified ObsoleteImport as O

main :: Int
main = size (O.up 2)
