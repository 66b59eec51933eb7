-- Each contract is false, and to see that takes an effect.
module Effects where

import System.Directory
import System.IO.Unsafe
import System.IOExts
import System.Process

after :: IO a -> Int -> Int
after action n = unsafePerformIO action `seq` n

writes, makesFolder, runs, starts, unheardOf :: Int -> Int
writes n = after (writeFile "made" "") n
makesFolder n = after (prim_createDirectory "made") n
runs n = after (prim_system "touch made") n
starts n = after (prim_execCmd "touch made") n
unheardOf n = nobodyHas n

writes'post, makesFolder'post, runs'post, starts'post, unheardOf'post :: Int -> Int -> Bool
writes'post n r = r > n
makesFolder'post n r = r > n
runs'post n r = r > n
starts'post n r = r > n
unheardOf'post n r = r > n

nobodyHas :: Int -> Int
nobodyHas external
