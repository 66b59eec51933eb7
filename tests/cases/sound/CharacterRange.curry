-- `chr` is no inverse of `ord` outside Unicode.
-- kept: post roundTrip
-- run: roundTrip (-1) => violation post roundTrip
roundTrip'post :: Int -> Int -> Bool
roundTrip'post n r = r == n

roundTrip :: Int -> Int
roundTrip n = ord (chr n)
