-- Only the front end can tell that this contract does not fit.
-- rejected: `code'post` does not have the type of a postcondition of `code`
import Data.Char (digitToInt)

code'pre :: Char -> Bool
code'pre c = c /= ' '

code'post c r = digitToInt r > 0 && c /= ' '

code :: Char -> Int
code = ord
