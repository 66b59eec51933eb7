--- The externals of the package `global`.
module Data.Global where

external data GlobalT _

prim_globalT :: String -> a -> GlobalT a
prim_readGlobalT :: GlobalT a -> IO a
prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_globalT, prim_readGlobalT, prim_writeGlobalT external
