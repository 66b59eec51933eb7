module Actions where

import Data.IORef
import Debug.Trace

printing :: IO () -- => (), printing "é\n[1,2]\n"
printing = putStrLn "\233" >> print [1, 2 :: Int]

reading :: IO (String, String) -- => ("one","tw\246")
reading = do
  line <- getLine
  rest <- mapM (const getChar) "123"
  return (line, rest)

endOfInput :: IO String -- => error: i/o error: end of file
endOfInput = mapM (const getChar) (replicate 9 ())

lazyResult :: IO Int -- => 1
lazyResult = return failed >>= \_ -> return 1

actionsAreValues :: IO () -- => (), printing "aa"
actionsAreValues = let act = putChar 'a' in act >> act

longLoop :: IO Int -- => 1000
longLoop = do
  counter <- newIORef 0
  mapM_ (\_ -> readIORef counter >>= \n -> writeIORef counter $! n + 1) (replicate 1000 ())
  readIORef counter

caughtIoError :: IO String -- embedded => "user error: no", printing "a"
caughtIoError = catch (putChar 'a' >> ioError (userError "no")) (return . show)

uncaughtIoError :: IO () -- => error: user error: no
uncaughtIoError = ioError (userError "no")

caughtTwice :: IO [String] -- => ["i/o error: no","i/o error: no"]
caughtTwice = mapM (\_ -> catch (return $!! text) (return . show)) "12"
 where text = reverse (error "no")

caughtFailure :: IO Int -- => 2
caughtFailure = catch (return $! head []) (\_ -> return 2)

choiceWithinCatch :: IO Int -- => 1
choiceWithinCatch = catch (return $! (head [] ? 1)) (\_ -> return 2)

handlerHasEnded :: IO () -- => error: late
handlerHasEnded = catch (return ()) (\_ -> putStr "caught") >> error "late"

nondeterministic :: IO () -- => () | error: non-determinism in an IO action, printing "1\n"
nondeterministic = print (1 ? 2 :: Int)

tracedChoices :: Int -- => 1 | 2
tracedChoices = trace "one" 1 ? trace "two" 2

noFiles :: IO String -- => stopped: ForbiddenIo
noFiles = readFile "any"
