-- An editor's line with a cursor: moving leaves the text as it is.
-- proved: post typeIn
-- proved: post left
-- not violated: all
-- run: text (typeIn 'x' (left (Line "ba" "c"))) => "axbc"
data Line = Line String String

text :: Line -> String
text (Line before after) = reverse before ++ after

column :: Line -> Int
column (Line before _) = length before

left'post :: Line -> Line -> Bool
left'post old new = text new == text old && column new == max 0 (column old - 1)

left :: Line -> Line
left (Line []       after) = Line [] after
left (Line (c : cs) after) = Line cs (c : after)

typeIn'post :: Char -> Line -> Line -> Bool
typeIn'post _ old new =
  column new == column old + 1 && length (text new) == length (text old) + 1

typeIn :: Char -> Line -> Line
typeIn c (Line before after) = Line (c : before) after
