-- Command-line options.

import System.Console.GetOpt

main :: IO ()
main = do
  putStr (usageInfo "Usage: tool [OPTION...]" options)
  mapM_ (print . getOpt Permute options . words)
    [ "-v a -o b c", "-vob", "-vo", "-l -l3 --level --level=4", "--output=a --output b --output"
    , "--verb --ver --version --o=x", "--verbose=1", "-x --nothing=1 -vxq", "a - -- -v b", "--output= -a" ]
  print (getOpt RequireOrder options (words "-v a -o b"))
  print (getOpt RequireOrder options (words "-v -- -o b"))
  print (getOpt (ReturnInOrder ("file " ++)) options (words "a -v b -- -c"))
  print (getOpt' Permute options (words "-x a --nothing=1 -vx --output"))

options :: [OptDescr String]
options =
  [ Option "vq" ["verbose"] (NoArg "verbose") "say more"
  , Option "" ["version", "about"] (NoArg "version") "print the version\nand stop"
  , Option "oa" ["output"] (ReqArg ("output " ++) "FILE") "write to FILE"
  , Option "la" ["level"] (OptArg (maybe "level" ("level " ++)) "N") ""
  ]
