-- New Year's Eve does not advance the year.
-- violated: post tomorrow
-- run: tomorrow (Date 1999 12 31) => violation post tomorrow
data Date = Date Int Int Int
  deriving (Eq, Ord, Show)

isLeap :: Int -> Bool
isLeap y = y `mod` 4 == 0 && (y `mod` 100 /= 0 || y `mod` 400 == 0)

daysIn'pre :: Int -> Int -> Bool
daysIn'pre _ m = 1 <= m && m <= 12

daysIn'post :: Int -> Int -> Int -> Bool
daysIn'post _ _ d = 28 <= d && d <= 31

daysIn :: Int -> Int -> Int
daysIn y m | m == 2                 = if isLeap y then 29 else 28
           | m `elem` [4, 6, 9, 11] = 30
           | otherwise              = 31

valid :: Date -> Bool
valid (Date y m d) = 1 <= m && m <= 12 && 1 <= d && d <= daysIn y m

tomorrow'pre :: Date -> Bool
tomorrow'pre date = valid date

tomorrow'post :: Date -> Date -> Bool
tomorrow'post date next = valid next && next > date

tomorrow :: Date -> Date
tomorrow (Date y m d) | d < daysIn y m = Date y m (d + 1)
                      | m < 12         = Date y (m + 1) 1
                      | otherwise      = Date y 1 1
