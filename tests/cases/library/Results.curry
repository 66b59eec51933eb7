-- Collecting results and errors.
-- proved: all
split'post :: [Either e a] -> ([e], [a]) -> Bool
split'post rs (es, xs) = length es + length xs == length rs

split :: [Either e a] -> ([e], [a])
split = foldr sortOut ([], [])
 where sortOut (Left e)  (es, xs) = (e : es, xs)
       sortOut (Right x) (es, xs) = (es, x : xs)

validateAll'post :: (a -> Either e b) -> [a] -> Either e [b] -> Bool
validateAll'post _ xs result = either (const True) (\ys -> length ys == length xs) result

validateAll :: (a -> Either e b) -> [a] -> Either e [b]
validateAll _ [] = Right []
validateAll check (x : xs) = do
  y  <- check x
  ys <- validateAll check xs
  return (y : ys)
