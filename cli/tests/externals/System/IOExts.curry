--- The externals of the package `io-extra`.
module System.IOExts where

import System.IO

prim_execCmd :: String -> IO (Handle, Handle, Handle)
prim_connectToCmd :: String -> IO Handle
prim_execCmd, prim_connectToCmd external
