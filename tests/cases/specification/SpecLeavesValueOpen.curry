-- A specification may leave a part of its value free. Any instance of that value is a right result.
-- not violated: post index
-- run: index 1 [1] => (True,True)
index'spec :: Int -> [Int] -> (Bool, Bool)
index'spec k xs = (k `elem` xs, unknown)

index :: Int -> [Int] -> (Bool, Bool)
index k xs = (k `elem` xs, True)
