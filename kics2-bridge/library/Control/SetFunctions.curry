--- The older name of Control.Search.SetFunctions.
module Control.SetFunctions (module Control.Search.SetFunctions) where

import Control.Search.SetFunctions
