--- Clocks, in milliseconds.
module System.CPUTime (getCPUTime, getElapsedTime) where

getCPUTime, getElapsedTime :: IO Int
getCPUTime, getElapsedTime external
