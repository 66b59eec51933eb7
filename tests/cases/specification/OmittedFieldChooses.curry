-- A field that a record construction omits is a free variable, so the specification has several values.
-- not violated: post flag
-- run: flag True => True
data R = R { given :: Bool, open :: Bool }

flag'spec, flag :: Bool -> Bool
flag'spec b = not (open (R { given = b }))
flag b = b
