--- Handles for the standard streams and for files.
module System.IO
  ( Handle, IOMode (..), SeekMode (..), stdin, stdout, stderr
  , openFile, withFile, hClose, hFlush, hSeek, hIsReadable, hIsWritable
  , hIsTerminalDevice, hReady, hWaitForInput, hWaitForInputs
  , hIsEOF, isEOF, hGetChar, hGetLine, hGetContents, getContents
  , hPutChar, hPutStr, hPutStrLn, hPrint
  ) where

external data Handle

data IOMode = ReadMode | WriteMode | AppendMode

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

instance Eq Handle where
  h == k = (handle_eq $# h) $# k

handle_eq :: Handle -> Handle -> Bool
handle_eq external

stdin, stdout, stderr :: Handle
stdin, stdout, stderr external

openFile, prim_openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = (prim_openFile $## path) $# mode
prim_openFile external

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  h <- openFile path mode
  x <- use h `catch` \e -> hClose h >> ioError e
  hClose h
  return x

hClose, hFlush, prim_hClose, prim_hFlush :: Handle -> IO ()
hClose h = prim_hClose $# h
hFlush h = prim_hFlush $# h
prim_hClose, prim_hFlush external

hSeek, prim_hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek h mode offset = ((prim_hSeek $# h) $# mode) $# offset
prim_hSeek external

hIsReadable, hIsWritable, prim_hIsReadable, prim_hIsWritable :: Handle -> IO Bool
hIsReadable h = prim_hIsReadable $# h
hIsWritable h = prim_hIsWritable $# h
prim_hIsReadable, prim_hIsWritable external

hIsTerminalDevice, prim_hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice h = prim_hIsTerminalDevice $# h
prim_hIsTerminalDevice external

-- Reading

--- Whether a read would return at once.
hReady :: Handle -> IO Bool
hReady h = hWaitForInput h 0

--- The same, after at most so many milliseconds. A negative number is no limit.
hWaitForInput, prim_hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput h limit = (prim_hWaitForInput $# h) $# limit
prim_hWaitForInput external

--- The position of the first handle that is ready, or -1.
hWaitForInputs, prim_hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs hs limit = (prim_hWaitForInputs $## hs) $# limit
prim_hWaitForInputs external

hIsEOF, prim_hIsEOF :: Handle -> IO Bool
hIsEOF h = prim_hIsEOF $# h
prim_hIsEOF external

isEOF :: IO Bool
isEOF = hIsEOF stdin

hGetChar, prim_hGetChar :: Handle -> IO Char
hGetChar h = prim_hGetChar $# h
prim_hGetChar external

hGetLine :: Handle -> IO String
hGetLine h = do
  c <- hGetChar h
  if c == '\n' then return [] else do
    atEnd <- hIsEOF h
    if atEnd then return [c] else fmap (c :) (hGetLine h)

--- Reads all that is left at once, and closes the handle.
hGetContents :: Handle -> IO String
hGetContents h = do
  atEnd <- hIsEOF h
  if atEnd then hClose h >> return [] else liftM2 (:) (hGetChar h) (hGetContents h)

getContents :: IO String
getContents = hGetContents stdin

-- Writing

hPutChar, prim_hPutChar :: Handle -> Char -> IO ()
hPutChar h c = (prim_hPutChar $# h) $# c
prim_hPutChar external

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr h text = mapM_ (hPutChar h) text
hPutStrLn h text = hPutStr h text >> hPutChar h '\n'

hPrint :: Show a => Handle -> a -> IO ()
hPrint h x = hPutStrLn h (show x)
