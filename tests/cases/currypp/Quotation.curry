{-# OPTIONS_FRONTEND -F --pgmF=currypp --optF=foreigncode #-}
-- rejected: integrated code
greet :: String -> String
greet name = ``format "Hello, %s",name''
