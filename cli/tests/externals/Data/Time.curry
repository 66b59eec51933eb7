--- The types and the externals of the package `time`.
module Data.Time where

data ClockTime = CTime Int deriving (Eq, Ord, Show)

data CalendarTime = CalendarTime Int Int Int Int Int Int Int deriving Show

getClockTime :: IO ClockTime
prim_toCalendarTime :: ClockTime -> IO CalendarTime
prim_toUTCTime :: ClockTime -> CalendarTime
prim_toClockTime :: CalendarTime -> ClockTime
getClockTime, prim_toCalendarTime, prim_toUTCTime, prim_toClockTime external
