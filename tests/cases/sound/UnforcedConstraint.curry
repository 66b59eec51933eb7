-- A unification binds nothing until it is evaluated.
-- kept: pre isOn in use
-- run: use => violation pre isOn
isOn'pre :: Bool -> Bool -> Bool
isOn'pre b _ = not (not b)

isOn :: Bool -> Bool -> Bool
isOn _ constraint = constraint

use :: Bool
use = isOn b (b =:= True)
 where b free
