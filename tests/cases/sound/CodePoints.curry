-- `chr` clamps its argument, so `ord` does not undo it.
-- violated: post roundTrip
-- run: roundTrip 65 => 65
-- run: roundTrip (-1) => violation post roundTrip
-- run: roundTrip 2000000 => violation post roundTrip
roundTrip'post :: Int -> Int -> Bool
roundTrip'post n r = r == n

roundTrip :: Int -> Int
roundTrip n = ord (chr n)
