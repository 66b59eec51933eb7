--- Side effects in pure code, and tests that see free variables.
module System.IO.Unsafe (unsafePerformIO, trace, isVar, isGround) where

import System.IO (hPutStr, stderr)

unsafePerformIO :: IO a -> a
unsafePerformIO external

--- Writes the text to standard error, with no newline.
trace :: String -> a -> a
trace text x = unsafePerformIO (hPutStr stderr text) `seq` x

isVar, isGround :: Data a => a -> Bool
isVar x = prim_isVar $! x
isGround x = prim_isGround $!! x

prim_isVar, prim_isGround :: a -> Bool
prim_isVar, prim_isGround external
