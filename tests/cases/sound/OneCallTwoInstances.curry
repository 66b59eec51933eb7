-- One call in the source may be made at a lawful instance and at another: in a local function, in a
-- method, or along a polymorphic recursion.
-- proved if: post same
-- run: local => violation post same
-- run: method => violation post same
-- run: recursion => violation post same
data Never = Never

instance Eq Never where
  _ == _ = False

same'post :: Eq a => a -> a -> Bool
same'post x r = x == r

same :: Eq a => a -> a
same x = x

class Visitor v where
  visit :: Eq a => v -> a -> Bool

instance Visitor Bool where
  visit b x = same x `seq` b

nest :: Eq a => Int -> a -> Bool
nest n x = if n <= 0 then same x `seq` True else nest (n - 1) [x]

local, method, recursion :: Bool
local     = let try x = same x `seq` True in try True && try Never
method    = visit True True && visit True Never
recursion = nest 2 Never
