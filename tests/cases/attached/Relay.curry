module Relay (module Right) where

import Right
