-- Where PAKCS 3.10.0 answers otherwise, or not at all. The expected output
-- follows from what the operations mean.
import Control.AllValues
import Control.SetFunctions
import Data.Char
import Data.List
import Test.Contract
import Test.Prop
import Test.Prop.Types

main :: IO ()
main = values >> errors >> properties

values :: IO ()
values = do
  print (map truncate [-2.6, -0.5, 0.5, 2.6 :: Float] :: [Int])
  print (properFraction (2.75 :: Float) :: (Int, Float))
  print [1.0e-2, 0.1, 9999999, 1.0e7, 1 / 0, -1 / 0, 0 / 0, negate 0 :: Float]
  print ("\0\14H\127\228\&1", '\31')
  print (minBound :: (Bool, Ordering), maxBound :: (Bool, (), Ordering))
  print (maxBound :: (Bool, Bool, Bool, Bool, Ordering))
  print (map isLatin1 "\255\256", transpose ["abc", "", "d", "ef"], lex "1e")
  print (take 5 (allValues aValue) :: [Int], sortValues (set2 (?) 'b' 'a'), True & False)

errors :: IO ()
errors = mapM_ (`catch` print) [ioError (FailError "a"), fail "b", error "c"]

coin :: Int
coin = 0 ? 1

outcomes :: Prop -> String
outcomes (Prop tests) = [mark result | Test result _ _ <- tests]
 where mark result = case result of
         Ok    -> '+'
         Undef -> '?'
         _     -> '-'

properties :: IO ()
properties = do
  mapM_ (putStrLn . concatMap outcomes)
    [ ['a' -=- 'a', coin -=- coin, coin <~> (1 ? 0 ? 1), coin <~~> (1 ? 0 ? 1), coin ~> 1, coin <~ 1]
    , [coin + coin # 3, coin #< 2, coin #> 1, coin `is` even, coin `isAlways` (< 2), coin `isEventually` odd]
    , [failing (head ""), successful (head ""), deterministic coin, always (coin < 2), uniquely (coin < 2)]
    , [False ==> always False, for coin (\n -> n > 0 ==> n -=- 1), forAll "ab" (\c -> collect c (c -=- 'a'))] ]
  mapM_ (\(PropIO test) -> test True "io" >>= print)
    [return 'a' `returns` 'a', return 'a' `sameReturns` return 'b', toError (error "x" :: Bool), toIOError (return ())]
