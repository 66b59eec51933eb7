tooFew'pre :: Int -> Bool
tooFew'pre _ = True
tooFew :: Int -> Int -> Int
tooFew a b = a + b

tooMany'pre _ _ = True
tooMany :: Int -> Int
tooMany = id

notBool'post _ r = length r
notBool :: String -> String
notBool s = s

narrow'pre :: [Int] -> Bool
narrow'pre = not . null
narrow :: [a] -> a
narrow = head

other'spec :: Int -> Bool
other'spec = even
other :: Int -> Int
other n = n

action'spec, action :: IO Int
action'spec = return 1
action = return 1

seen'spec = "abc"
seen'post'observe = not
seen = "abc"
