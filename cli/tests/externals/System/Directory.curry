--- The externals of the package `directory`.
module System.Directory where

import Data.Time

prim_doesFileExist, prim_doesDirectoryExist :: FilePath -> IO Bool
prim_doesFileExist, prim_doesDirectoryExist external

prim_fileSize :: FilePath -> IO Int
prim_getModificationTime :: FilePath -> IO ClockTime
getCurrentDirectory :: IO FilePath
prim_getDirectoryContents :: FilePath -> IO [FilePath]
prim_fileSize, prim_getModificationTime external
getCurrentDirectory, prim_getDirectoryContents external

prim_setCurrentDirectory, prim_createDirectory :: FilePath -> IO ()
prim_setCurrentDirectory, prim_createDirectory external

prim_removeDirectory, prim_removeFile :: FilePath -> IO ()
prim_removeDirectory, prim_removeFile external

prim_renameDirectory, prim_renameFile :: FilePath -> FilePath -> IO ()
prim_renameDirectory, prim_renameFile external
