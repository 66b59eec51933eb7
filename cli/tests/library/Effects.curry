-- Files, handles, references and errors. Writes into the current folder.
import Data.IORef
import Debug.Trace
import System.Environment
import System.IO
import System.IO.Unsafe (isGround, isVar)

main :: IO ()
main = files >> handles >> references >> surroundings >> errors

files :: IO ()
files = do
  putStrLn "# files"
  writeFile "notes.txt" "one\n"
  appendFile "notes.txt" "two\n"
  readFile "notes.txt" >>= print

handles :: IO ()
handles = do
  putStrLn "# handles"
  out <- openFile "notes.txt" WriteMode
  hPutStrLn out "first" >> hPrint out (Just 'a') >> hPutChar out 'x' >> hPutStr out "yz"
  mapM ($ out) [hIsReadable, hIsWritable] >>= print
  hClose out
  withFile "notes.txt" AppendMode (`hPutStr` "!")
  h <- openFile "notes.txt" ReadMode
  sequence [hGetLine h, fmap (: []) (hGetChar h), hGetLine h, fmap show (hIsEOF h), hGetLine h] >>= print
  hIsEOF h >>= print
  hSeek h AbsoluteSeek 2 >> hGetLine h >>= print
  hClose h
  openFile "notes.txt" ReadMode >>= hGetContents >>= print
  hPutStrLn stdout (show (stdin == stdin, stdout == stderr)) >> hFlush stdout

references :: IO ()
references = do
  putStrLn "# references"
  ref <- newIORef "a"
  before <- readIORef ref
  modifyIORef ref ('b' :)
  after <- readIORef ref
  writeIORef ref failed
  writeIORef ref "c"
  readIORef ref >>= \final -> print [before, after, final]

surroundings :: IO ()
surroundings = do
  putStrLn "# surroundings"
  getEnv "NO_SUCH_VARIABLE" >>= \value -> print (value, isPosix)
  print [isVar x, isVar [x], isGround [x], isGround [True]]
 where x :: Bool
       x free

errors :: IO ()
errors = do
  putStrLn "# errors"
  mapM_ attempt
    [ return (), ioError (userError "a"), fail "b", error "c", empty, empty <|> return ()
    , readFile "no such file" >>= putStr, print (1 `div` length ""), assertIO False "d"
    , assertIO True "e", print (assert True "f" 'f') ]
 where attempt action = (action >> putStrLn "done") `catch` \_ -> putStrLn "caught"
