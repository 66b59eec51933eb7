-- Days of the calendar.
-- proved: all
data Date = Date { year :: Int, month :: Int, day :: Int }

daysIn'pre :: Int -> Int -> Bool
daysIn'pre _ m = 1 <= m && m <= 12

daysIn :: Int -> Int -> Int
daysIn y m | m == 2                 = if isLeap then 29 else 28
           | m `elem` [4, 6, 9, 11] = 30
           | otherwise              = 31
 where isLeap = y `mod` 4 == 0 && (y `mod` 100 /= 0 || y `mod` 400 == 0)

exists :: Date -> Bool
exists (Date y m d) = 1 <= m && m <= 12 && 1 <= d && d <= daysIn y m

next'pre :: Date -> Bool
next'pre = exists

next'post :: Date -> Date -> Bool
next'post _ = exists

next :: Date -> Date
next date | day date < daysIn (year date) (month date) = date { day = day date + 1 }
          | month date < 12 = date { month = month date + 1, day = 1 }
          | otherwise       = Date (year date + 1) 1 1

after'pre :: Int -> Date -> Bool
after'pre n date = n >= 0 && exists date

after :: Int -> Date -> Date
after n date = if n == 0 then date else after (n - 1) (next date)
