--- What a program can learn of its surroundings.
module System.Environment
  ( getArgs, getProgName, getHostname, getEnv, setEnv, unsetEnv
  , isPosix, isWindows
  ) where

getArgs :: IO [String]
getArgs external

--- A program has no executable of its own: it runs inside ours.
getProgName :: IO String
getProgName external

getHostname :: IO String
getHostname external

--- The empty string if the variable is not set.
getEnv, prim_getEnviron :: String -> IO String
getEnv name = prim_getEnviron $## name
prim_getEnviron external

--- The change holds for the program, and for the processes that it starts.
setEnv, prim_setEnviron :: String -> String -> IO ()
setEnv name value = (prim_setEnviron $## name) $## value
prim_setEnviron external

unsetEnv, prim_unsetEnviron :: String -> IO ()
unsetEnv name = prim_unsetEnviron $## name
prim_unsetEnviron external

isPosix, isWindows :: Bool
isPosix = not isWindows
isWindows external
