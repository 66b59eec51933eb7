module Everyday where

import Data.Global
import Data.Time
import System.Directory
import System.Environment
import System.IO
import System.IOExts
import System.Process

files :: IO ()
files = do
  prim_createDirectory "d"
  prim_setCurrentDirectory "d"
  writeFile "a" "four"
  prim_renameFile "a" "b"
  prim_getDirectoryContents "." >>= print
  mapM prim_doesFileExist ["a", "b", ".", ""] >>= print
  prim_fileSize "b" >>= print
  prim_getModificationTime "b" >>= print . (> CTime 1000000000)
  getCurrentDirectory >>= print . take 2 . reverse
  prim_system "ls"
  prim_removeFile "b"
  prim_setCurrentDirectory ".."
  prim_renameDirectory "d" "e"
  prim_removeDirectory "e"
  mapM prim_doesDirectoryExist ["d", "e", "."] >>= print
  prim_removeFile "b" `catch` (putStrLn . take 13 . show)

processes :: IO ()
processes = do
  setEnv "GREETING" "hello"
  unsetEnv "HOME"
  putStr "it says "
  prim_system "echo $GREETING $HOME; exit 3" >>= print
  (input, output, errors) <- prim_execCmd "tr a-z A-Z; echo done >&2"
  hReady output >>= print
  hPutStr input "shout"
  hClose input
  hWaitForInputs [output] (-1) >>= print
  mapM hGetContents [output, errors] >>= print
  echo <- prim_connectToCmd "cat"
  hPutStrLn echo "again"
  hGetLine echo >>= putStrLn
  hIsTerminalDevice echo >>= print
  prim_sleep 0
  prim_exitWith 0 `catch` print
  putStrLn "not reached"

times :: IO ()
times = do
  print (prim_toUTCTime (CTime 951782400))
  print (prim_toUTCTime (prim_toClockTime (CalendarTime 2023 14 31 0 0 0 0)))
  setEnv "TZ" "CET-1CEST,M3.5.0,M10.5.0/3"
  summer <- prim_toCalendarTime (CTime 962409600)
  print (summer, prim_toClockTime summer)
  getClockTime >>= print . (> CTime 1000000000)

counter :: GlobalT [Int]
counter = prim_globalT "Everyday.counter" [0]

globals :: IO [Int]
globals = do
  mapM_ (\n -> prim_readGlobalT counter >>= prim_writeGlobalT counter . (n :)) [1, 2]
  prim_readGlobalT counter
