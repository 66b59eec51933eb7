greeting :: String
greeting = "one \
