--- Command-line options in the style of GNU.
module System.Console.GetOpt
  ( OptDescr (..), ArgDescr (..), ArgOrder (..), getOpt, getOpt', usageInfo
  ) where

import Data.List (intercalate, isPrefixOf, maximum)

--- Its letters, its long names, its argument and its line of help.
data OptDescr a = Option [Char] [String] (ArgDescr a) String

--- An argument has a name, for help and errors.
data ArgDescr a
  = NoArg a
  | ReqArg (String -> a) String
  | OptArg (Maybe String -> a) String

--- The first word that is no option ends the options, or is set aside, or
--- becomes an option.
data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a)

data Item a = Given a | Operand String | Unknown String | Wrong String

--- The options, the other words, and the errors.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order options args = (given, operands, errors ++ map unrecognized others)
 where
  (given, operands, others, errors) = getOpt' order options args
  unrecognized word = "unrecognized option `" ++ word ++ "'\n"

--- The same, with the unknown options before the errors and not among them.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order options args =
  ( [x | Given x <- items], [word | Operand word <- items]
  , [word | Unknown word <- items], [text | Wrong text <- items] )
 where items = scan order options args

scan :: ArgOrder a -> [OptDescr a] -> [String] -> [Item a]
scan _     _       []            = []
scan order options (word : rest) = case word of
  "--"                 -> map operand rest
  '-' : '-' : text     -> continue (long options text rest)
  '-' : letter : stuck -> continue (short options letter stuck rest)
  _                    -> operand word : afterOperand
 where
  continue (item, left) = item : scan order options left
  operand = case order of
    ReturnInOrder wrap -> Given . wrap
    _                  -> Operand
  afterOperand = case order of
    RequireOrder -> map Operand rest
    _            -> scan order options rest

--- What is stuck to the letter is its argument, or else further letters.
short :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
short options letter stuck rest = case matches of
  []                        -> (Unknown name, further)
  [Option _ _ (NoArg x) _]  -> (Given x, further)
  [Option _ _ argument _]   -> supply name argument value rest
  _                         -> (ambiguous name matches, rest)
 where
  matches = [option | option@(Option letters _ _ _) <- options, letter `elem` letters]
  name = ['-', letter]
  (value, further) = if null stuck then (Nothing, rest) else (Just stuck, ('-' : stuck) : rest)

--- A name may be cut short, unless it is then another's in full.
long :: [OptDescr a] -> String -> [String] -> (Item a, [String])
long options text rest = case if null exact then named (key `isPrefixOf`) else exact of
  []                      -> (Unknown ("--" ++ text), rest)
  [Option _ _ argument _] -> supply ("--" ++ key) argument value rest
  matches                 -> (ambiguous ("--" ++ key) matches, rest)
 where
  (key, after) = break (== '=') text
  value = if null after then Nothing else Just (tail after)
  named fits = [option | option@(Option _ names _ _) <- options, any fits names]
  exact = named (== key)

supply :: String -> ArgDescr a -> Maybe String -> [String] -> (Item a, [String])
supply name argument value rest = case (argument, value, rest) of
  (NoArg x, Nothing, _)              -> (Given x, rest)
  (NoArg _, Just _, _)               -> (wrong name "doesn't allow an argument\n", rest)
  (OptArg use _, _, _)               -> (Given (use value), rest)
  (ReqArg use _, Just text, _)       -> (Given (use text), rest)
  (ReqArg use _, Nothing, next : ws) -> (Given (use next), ws)
  (ReqArg _ what, Nothing, [])       -> (wrong name ("requires an argument " ++ what ++ "\n"), [])

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous name matches = wrong name (usageInfo "is ambiguous; could be one of:" matches)

wrong :: String -> String -> Item a
wrong name problem = Wrong ("option `" ++ name ++ "' " ++ problem)

--- The header, then a table of the options.
usageInfo :: String -> [OptDescr a] -> String
usageInfo header options = unlines (header : map layOut rows)
 where
  rows = concatMap helpRows options
  layOut (letters, names, help) =
    concatMap ("  " ++) [pad letterWidth letters, pad nameWidth names, help]
  letterWidth = maximum [length letters | (letters, _, _) <- rows]
  nameWidth = maximum [length names | (_, names, _) <- rows]
  pad width text = take width (text ++ repeat ' ')

helpRows :: OptDescr a -> [(String, String, String)]
helpRows (Option letters names argument help) =
  zip3 (column [['-', letter] ++ afterLetter | letter <- letters])
       (column ["--" ++ name ++ afterName | name <- names])
       (if null help then [""] else lines help)
 where
  column spellings = intercalate ", " spellings : repeat ""
  (afterLetter, afterName) = case argument of
    NoArg _       -> ("", "")
    ReqArg _ what -> (' ' : what, '=' : what)
    OptArg _ what -> ("[" ++ what ++ "]", "[=" ++ what ++ "]")
