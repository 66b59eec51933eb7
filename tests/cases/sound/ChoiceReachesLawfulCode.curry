-- A function that chooses keeps the check on every route: out of data, wrapped by a recursion, or
-- swapped with one that does not choose.
-- proved if: post call
-- run: fromData => violation post call
-- run: wrapped => violation post call
-- run: swapped => violation post call
call'post :: (Int -> Int) -> Int -> Int -> Bool
call'post f x r = r == f x

call :: (Int -> Int) -> Int -> Int
call f x = f x

wrap :: (Int -> Int) -> Int -> Int
wrap f n = if n <= 0 then call f n else wrap (\x -> f x ? 9) (n - 1)

swap :: (Int -> Int) -> (Int -> Int) -> Int -> Int
swap f g n = if n <= 0 then call f n else swap g f (n - 1)

fromData, wrapped, swapped :: Int
fromData = foldr call 1 [id, (? 5)]
wrapped  = wrap id 1
swapped  = swap id (? 3) 1
