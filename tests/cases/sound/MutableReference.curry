-- One action, performed twice, gives two results.
-- kept: pre nat in use
-- run: use => violation pre nat
import Data.IORef

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

use :: IO ()
use = do
  ref <- newIORef 1
  let current = readIORef ref
  a <- current
  writeIORef ref 0
  b <- current
  print (nat (b - a))
