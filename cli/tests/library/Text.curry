-- Characters, showing and reading.
import Control.Search.Unsafe (oneValue)
import Data.Char

infixl 6 :+:

data Expr = Num Int | Expr :+: Expr | Name String | Weighted Float Char
  deriving (Eq, Show, Read)

data Point = Point { across :: Int, up :: Maybe Int }
  deriving (Eq, Show, Read)

main :: IO ()
main = characters >> strings >> showing >> reading >> readingData >> lexing

characters :: IO ()
characters = do
  putStrLn "# characters"
  mapM_ (\p -> putStrLn (filter p [' ' .. '~'])) [isUpper, isLower, isAlpha, isDigit, isAlphaNum]
  mapM_ (\p -> putStrLn (filter p [' ' .. '~'])) [isBinDigit, isOctDigit, isHexDigit, isAsciiLower, isAsciiUpper]
  print [length (filter p (map chr [0 .. 300])) | p <- [isAscii, isControl, isAlpha, isSpace]]
  print (map ord (filter isSpace (map chr ([0 .. 200] ++ [5760, 6158] ++ [8190 .. 8205] ++ [8232, 8239, 8287, 12288]))))
  print (map toUpper "az{1A", map toLower "AZ[1a", map digitToInt "09afAF", map intToDigit [0 .. 15])
  print (map (ord . chr) [-1, 0, 228, 1114111, 1114112], compare 'a' 'B', max "ab" "b")

strings :: IO ()
strings = do
  putStrLn "# strings"
  print (map lines ["", "\n", "a", "a\n", "a\n\nb", "a\r\nb\n\n"])
  print (map words ["", " ", " a\tb\n c ", "ab"])
  print (map unlines [[], [""], ["a", "b"]], map unwords [[], [""], ["a", "", "b"]])

showing :: IO ()
showing = do
  putStrLn "# show"
  print ('a', '\'', '\n', '\\', '\228')
  print ["", "a\"b'c", "\t\n\\", "\228x"]
  print (Just (Just (-1 :: Int)), [Left 'a', Right ()], Nothing :: Maybe Int, (LT, True))
  print (Num (-1) :+: Num 2 :+: (Name "x" :+: Weighted (-0.5) 'c'))
  print (Just (Point (-1) (Just 2)))
  print [showsPrec d (-5 :: Int) "!" | d <- [0, 6, 7, 11]]
  print (showParen True (shows 'a' . showChar ' ' . showString "b") "c", showTuple [shows (), shows 'x'] "")
  print ('a', 'b', 'c', 'd', 'e', "f")
  print (showList [True, False] "", showList "ab" "", [[], [()]])
  mapM_ print [IOError "a", UserError "b", FailError "c", NondetError "d", userError "e"]

try :: Show a => a -> IO ()
try x = print (oneValue x)

reading :: IO ()
reading = do
  putStrLn "# read"
  print (map reads ["12", " 12 x", "-3", "- 3", "(4)", "((-4))", "1.5", "1e2", "12ab", "x", "", "+1"] :: [[(Int, String)]])
  print (map reads ["1.5", "-2.25x", "3", "1.0e2", "1.5e-1", "(0.5)", ".5", "2."] :: [[(Float, String)]])
  print (map reads ["'a'b", " '\\n'", "'\\65'", "'\\''", "('x')", "'ab'", "a"] :: [[(Char, String)]])
  print (map reads ["\"a b\"c", "\"\\\"\\t\"", "['a','b']", "\"", "[]"] :: [[(String, String)]])
  print (map reads ["[]", "[1, 2 ,3] x", "[1,]", "([1])", "[-1,(2)]", "[1"] :: [[([Int], String)]])
  print (map reads ["()", "( )x", "(())", "("] :: [[((), String)]])
  print (map (reads :: ReadS (Maybe Int)) ["Just 1", "Just (-1)", "Just -1", "Nothing", "(Just 1)", "Just"])
  try (read " 42 " :: Int)
  try (read "42 x" :: Int)

readingData :: IO ()
readingData = do
  try (read "(1, 'a')" :: (Int, Char))
  try (read "((True,LT,()))" :: (Bool, Ordering, ()))
  try (read "(1,2,3,[4],\"5\",Left 6)" :: (Int, Int, Int, [Int], String, Either Int ()))
  try (read "Weighted 0.5 'c'" :: Expr)
  try (read "Point { across = -1, up = Just 2 }" :: Point)
  print (readParen True (reads :: ReadS Int) "1", readParen True (reads :: ReadS Int) " (1) ")

lexing :: IO ()
lexing = do
  putStrLn "# lex"
  print (map lex ["", "  ", " ab1_c' d", "_a", "Ab.c", "(a", ",,", "`a", "{}"])
  print (map lex ["<= 1", "->x", ":+:(", "~a", "\\x", "-1", "\228"])
  print (map lex ["12a", "1.5.", "1.", "1.e", "1e3x", "1.5e-3", "2E+4", "0x1F"])
  print (map lex ["'a' b", "'\\'' b", "'\\n'", "'ab'", "''", "'", "\"a b\" c", "\"a\\\"b\"", "\"a"])
