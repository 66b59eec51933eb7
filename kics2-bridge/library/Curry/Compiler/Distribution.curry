--- Which system runs the program. The values are external, so no proof rests on them.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion
  , curryCompilerRevisionVersion
  , curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion
  , baseVersion, installDir
  ) where

--- Both are "curry-pact".
curryCompiler, curryRuntime :: String
curryCompiler, curryRuntime external

curryCompilerMajorVersion, curryCompilerMinorVersion :: Int
curryCompilerMajorVersion, curryCompilerMinorVersion external

curryCompilerRevisionVersion :: Int
curryCompilerRevisionVersion external

curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion, curryRuntimeMinorVersion external

--- The version of `base` whose interface this library has.
baseVersion :: String
baseVersion external

--- The folder above that of the running executable.
installDir :: String
installDir external
