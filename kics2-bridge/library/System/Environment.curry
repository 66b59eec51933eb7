--- What a program can learn of its surroundings.
module System.Environment (getArgs, getProgName, getEnv, isPosix, isWindows) where

getArgs :: IO [String]
getArgs external

--- A program has no executable of its own: it runs inside ours.
getProgName :: IO String
getProgName = return "curry-pact"

--- The empty string if the variable is not set.
getEnv, prim_getEnviron :: String -> IO String
getEnv name = prim_getEnviron $## name
prim_getEnviron external

isPosix, isWindows :: Bool
isPosix = not isWindows
isWindows external
