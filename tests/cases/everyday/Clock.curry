-- Times of day as a record, and arithmetic that wraps at midnight.
-- proved: all
-- run: later 90 (Time 23 15) => Time {hour = 0, minute = 45}
-- run: minutes (later (-20) (Time 0 5)) => 1425
data Time = Time { hour :: Int, minute :: Int }
  deriving (Eq, Show)

valid :: Time -> Bool
valid t = 0 <= hour t && hour t < 24 && 0 <= minute t && minute t < 60

minutes'pre :: Time -> Bool
minutes'pre = valid

minutes'post :: Time -> Int -> Bool
minutes'post _ m = 0 <= m && m < 1440

minutes :: Time -> Int
minutes (Time h m) = 60 * h + m

fromMinutes'pre :: Int -> Bool
fromMinutes'pre m = 0 <= m && m < 1440

fromMinutes'post :: Int -> Time -> Bool
fromMinutes'post m t = valid t && 60 * hour t + minute t == m

fromMinutes :: Int -> Time
fromMinutes total = Time { hour = h, minute = m }
 where (h, m) = total `divMod` 60

later'pre :: Int -> Time -> Bool
later'pre _ t = valid t

later'post :: Int -> Time -> Time -> Bool
later'post _ _ t = valid t

later :: Int -> Time -> Time
later delay t = fromMinutes ((minutes t + delay) `mod` 1440)
