--- The externals of the package `process`.
module System.Process where

getPID :: IO Int
prim_system :: String -> IO Int
prim_exitWith :: Int -> IO a
prim_sleep :: Int -> IO ()
getPID, prim_system, prim_exitWith, prim_sleep external
