-- What two modules have only through us, or through their M_SPEC, does not clash in a module that
-- re-exports both.
-- run: (pick 1, R.pick 15, 1 <+> 2) => (1,2,3)
-- run: pick 15 => violation pre pick
module TwoReexports (module Left, module Relay) where

import Left
import Relay hiding (pick, pick'default, (<+>))
import qualified Right as R
