-- Each call makes a variable of its own, though the function has no choice in it.
-- kept: pre same in use
-- run: use => violation pre same
fresh :: () -> Bool
fresh () = b where b free

same'pre :: Bool -> Bool -> Bool
same'pre a b = a == b

same :: Bool -> Bool -> Bool
same a _ = a

use :: Bool
use = same (fresh ()) (fresh ())
