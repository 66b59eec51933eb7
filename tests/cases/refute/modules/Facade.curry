module Facade (module Queue) where

import Queue
