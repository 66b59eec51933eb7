--- Mutable references.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

external data IORef _

newIORef :: a -> IO (IORef a)
newIORef external

readIORef :: IORef a -> IO a
readIORef ref = prim_readIORef $# ref

prim_readIORef :: IORef a -> IO a
prim_readIORef external

writeIORef :: IORef a -> a -> IO ()
writeIORef ref x = (prim_writeIORef $# ref) x

prim_writeIORef :: IORef a -> a -> IO ()
prim_writeIORef external

modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef ref f = readIORef ref >>= \x -> writeIORef ref (f x)
