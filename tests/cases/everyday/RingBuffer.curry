-- A bounded buffer whose indices wrap around.
-- proved: all
-- run: slots (put 3 (put 2 (put 1 (create 2)))) => [3,2]
data Ring = Ring { slots :: [Int], next :: Int, used :: Int }

wellFormed :: Ring -> Bool
wellFormed (Ring xs i n) = 0 <= i && i < length xs && 0 <= n && n <= length xs

update'pre :: Int -> a -> [a] -> Bool
update'pre i _ xs = 0 <= i && i < length xs

update'post :: Int -> a -> [a] -> [a] -> Bool
update'post _ _ xs ys = length ys == length xs

update :: Int -> a -> [a] -> [a]
update i x xs = take i xs ++ x : drop (i + 1) xs

create'pre :: Int -> Bool
create'pre capacity = capacity > 0

create'post :: Int -> Ring -> Bool
create'post _ ring = wellFormed ring

create :: Int -> Ring
create capacity = Ring (replicate capacity 0) 0 0

put'pre :: Int -> Ring -> Bool
put'pre _ ring = wellFormed ring

put'post :: Int -> Ring -> Ring -> Bool
put'post _ _ ring = wellFormed ring

put :: Int -> Ring -> Ring
put x (Ring xs i n) = Ring (update i x xs) following (min capacity (n + 1))
 where capacity  = length xs
       following = if i + 1 < capacity then i + 1 else 0
