total :: String -> Int
total text = sum (map ord (filter isDigit text))
