--- Side effects in pure code.
module System.IO.Unsafe (unsafePerformIO, trace) where

import System.IO (hPutStr, stderr)

unsafePerformIO :: IO a -> a
unsafePerformIO external

--- Writes the text to standard error, with no newline.
trace :: String -> a -> a
trace text x = unsafePerformIO (hPutStr stderr text) `seq` x
