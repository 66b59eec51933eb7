-- The character under the cursor moves to the end of the line.
-- violated: post left
-- run: text (left (Line "ba" "c")) => violation post left
data Line = Line String String

text :: Line -> String
text (Line before after) = reverse before ++ after

column :: Line -> Int
column (Line before _) = length before

left'post :: Line -> Line -> Bool
left'post old new = text new == text old && column new == max 0 (column old - 1)

left :: Line -> Line
left (Line []       after) = Line [] after
left (Line (c : cs) after) = Line cs (after ++ [c])

typeIn'post :: Char -> Line -> Line -> Bool
typeIn'post _ old new =
  column new == column old + 1 && length (text new) == length (text old) + 1

typeIn :: Char -> Line -> Line
typeIn c (Line before after) = Line (c : before) after
