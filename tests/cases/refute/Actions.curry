-- An action is run without its output, and no further than its first other effect.
-- violated: pre fac in main
-- violated: pre fac in report
-- not violated: pre fac in ask
-- not violated: pre fac in save
fac'pre :: Int -> Bool
fac'pre n = n >= 0

fac :: Int -> Int
fac n = if n == 0 then 1 else n * fac (n - 1)

main :: IO ()
main = do
  putStrLn "two results:"
  print (fac 3)
  print (fac (-3))

report :: Int -> IO ()
report n = putStr "result: " >> print (fac n)

ask :: IO ()
ask = getLine >>= print . fac . read

save :: Int -> IO ()
save n = writeFile "saved.txt" "started" >> print (fac n)
