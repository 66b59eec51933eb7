--- What a program can learn of its surroundings.
module System.Environment (getArgs, getEnv, isPosix, isWindows) where

getArgs :: IO [String]
getArgs external

--- The empty string if the variable is not set.
getEnv, prim_getEnviron :: String -> IO String
getEnv name = prim_getEnviron $## name
prim_getEnviron external

isPosix, isWindows :: Bool
isPosix = not isWindows
isWindows external
