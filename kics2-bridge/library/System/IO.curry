--- Handles for the standard streams and for files.
--- A file is read when it is opened, and each write is appended at once.
module System.IO
  ( Handle, IOMode (..), stdin, stdout, stderr, openFile, withFile, hClose
  , hFlush, hIsReadable, hIsWritable, hIsEOF, isEOF
  , hGetChar, hGetLine, hGetContents, getContents
  , hPutChar, hPutStr, hPutStrLn, hPrint
  ) where

import Data.IORef

data Handle = Stdin | Stdout | Stderr | File FilePath (IORef FileState)

data FileState = Unread String | Writing | Closed

data IOMode = ReadMode | WriteMode | AppendMode

instance Eq Handle where
  h == k = name h == name k

name :: Handle -> String
name Stdin         = "standard input"
name Stdout        = "standard output"
name Stderr        = "standard error"
name (File path _) = "file " ++ path

stdin, stdout, stderr :: Handle
stdin = Stdin
stdout = Stdout
stderr = Stderr

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = fmap (File path) (start mode >>= newIORef)
  where
    start ReadMode   = fmap Unread (readFile path)
    start WriteMode  = writeFile path "" >> return Writing
    start AppendMode = appendFile path "" >> return Writing

withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode use = do
  h <- openFile path mode
  x <- use h `catch` \e -> hClose h >> ioError e
  hClose h
  return x

hClose :: Handle -> IO ()
hClose h = case h of
  File _ state -> writeIORef state Closed
  _            -> hFlush h

hFlush :: Handle -> IO ()
hFlush h = case h of
  Stdout -> prim_flush
  _      -> return ()

prim_flush :: IO ()
prim_flush external

hIsReadable, hIsWritable :: Handle -> IO Bool
hIsReadable h = case h of
  File _ state -> fmap isUnread (readIORef state)
  _            -> return (h == Stdin)
hIsWritable h = case h of
  File _ state -> fmap isWriting (readIORef state)
  _            -> return (h /= Stdin)

isUnread, isWriting :: FileState -> Bool
isUnread state = case state of
  Unread _ -> True
  _        -> False
isWriting state = case state of
  Writing -> True
  _       -> False

-- Reading

isEOF :: IO Bool
isEOF external

hIsEOF :: Handle -> IO Bool
hIsEOF h = case h of
  Stdin -> isEOF
  _     -> consume h (\text -> return (null text, text))

hGetChar :: Handle -> IO Char
hGetChar h = case h of
  Stdin -> getChar
  _     -> consume h first
  where
    first []       = refuse h "is at its end"
    first (c : cs) = return (c, cs)

hGetLine :: Handle -> IO String
hGetLine h = do
  c <- hGetChar h
  if c == '\n' then return [] else do
    atEnd <- hIsEOF h
    if atEnd then return [c] else fmap (c :) (hGetLine h)

hGetContents :: Handle -> IO String
hGetContents h = do
  atEnd <- hIsEOF h
  if atEnd then hClose h >> return [] else liftM2 (:) (hGetChar h) (hGetContents h)

getContents :: IO String
getContents = hGetContents stdin

-- The reader gets the unread text of a file and gives back what it leaves.
consume :: Handle -> (String -> IO (a, String)) -> IO a
consume h reader = case h of
  File _ state -> readIORef state >>= \now -> case now of
    Unread text -> reader text >>= \(x, rest) ->
      writeIORef state (Unread rest) >> return x
    _           -> refuse h "is not open for reading"
  _            -> refuse h "is not open for reading"

-- Writing

hPutChar :: Handle -> Char -> IO ()
hPutChar h c = hPutStr h [c]

hPutStr :: Handle -> String -> IO ()
hPutStr h text = hIsWritable h >>= \writable -> case h of
  Stdout                 -> putStr text
  Stderr                 -> prim_putError $## text
  File path _ | writable -> appendFile path text
  _                      -> refuse h "is not open for writing"

prim_putError :: String -> IO ()
prim_putError external

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn h text = hPutStr h (text ++ "\n")

hPrint :: Show a => Handle -> a -> IO ()
hPrint h x = hPutStrLn h (show x)

refuse :: Handle -> String -> IO a
refuse h why = ioError (IOError (name h ++ ' ' : why))
