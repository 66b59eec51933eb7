-- A closure that is handed to an external operation is called where no rule shows it.
-- kept: pre nat in inSet
-- kept: pre nat in normalised
-- kept: pre nat in handler
-- kept: pre nat in stored
-- run: inSet => violation pre nat
-- run: normalised => violation pre nat
-- run: handler => violation pre nat
-- run: stored => violation pre nat
import Control.Search.SetFunctions
import Data.IORef

nat'pre :: Int -> Bool
nat'pre n = n >= 0

nat :: Int -> Int
nat n = n

inSet :: [Int]
inSet = sortValues (set2 (\x y -> nat (x - y)) 1 2)

normalised :: Int
normalised = (\xs -> nat (length xs - 1)) $!! ""

handler :: IO ()
handler = fail "" `catch` \e -> case e of
  NondetError _ -> return ()
  IOError _     -> print (nat (-1))
  UserError _   -> print (nat (-1))
  FailError _   -> print (nat (-1))

stored :: IO ()
stored = do
  ref <- newIORef nat
  f <- readIORef ref
  print (f (-1))
