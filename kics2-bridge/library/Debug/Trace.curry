--- Messages on standard error, for debugging.
module Debug.Trace
  ( trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO
  ) where

import System.IO (hPutStrLn, stderr)
import System.IO.Unsafe (unsafePerformIO)

trace :: String -> a -> a
trace message x = unsafePerformIO (traceIO message) `seq` x

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

traceShowId :: Show a => a -> a
traceShowId x = trace (show x) x

traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr $## message

assert :: Bool -> String -> a -> a
assert holds message x = if holds then x else error message

assertIO :: Bool -> String -> IO ()
assertIO holds message = assert holds message (return ())
