-- An `error` does not end a run that catches it.
-- kept: pre nat in use
-- run: use (-1) => violation pre nat
nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

insist :: Int -> IO ()
insist n = if n >= 0 then return () else error "negative"

use :: Int -> IO ()
use n = do
  insist n `catch` \_ -> return ()
  print (nat n)
