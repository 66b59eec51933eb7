//! Clocks: `System.CPUTime`, and the packages `time` and `profiling`.

use std::time::{SystemTime, UNIX_EPOCH};

use rustix::time::{ClockId, clock_gettime};
use tz::{TimeZone, UtcDateTime};

use super::{External, action, function, small_integer, system};
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

const MODULE: &str = "Data.Time";
const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

pub(super) const ALL: &[External] = &[
    action("System.CPUTime.getCPUTime", 0, |m, _| processor_milliseconds(m)),
    action("System.CPUTime.getElapsedTime", 0, |m, _| elapsed_milliseconds(m)),
    action("Data.Time.getClockTime", 0, |m, _| {
        system(m)?;
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        clock_time(m, now.as_secs() as i64)
    }),
    function("Data.Time.prim_toUTCTime", 1, |m, args| {
        let [seconds] = numbers(m, args[0])?;
        calendar_time(m, seconds, 0)
    }),
    action("Data.Time.prim_toCalendarTime", 1, local_time),
    function("Data.Time.prim_toClockTime", 1, from_calendar_time),
    action("Debug.Profile.getProcessInfos", 0, process_infos),
    // The machine collects when it sees fit.
    action("Debug.Profile.garbageCollect", 0, |_, _| Ok(Word::UNIT)),
    action("Debug.Profile.garbageCollectorOn", 0, |_, _| Ok(Word::UNIT)),
    action("Debug.Profile.garbageCollectorOff", 0, |_, _| Ok(Word::UNIT)),
];

/// A `ClockTime` counts the seconds since 1970.
pub(super) fn clock_time(machine: &mut Machine<'_>, seconds: i64) -> Flow<Word> {
    let seconds = machine.heap.integer(&seconds.into());
    machine.construct(MODULE, "CTime", &[seconds])
}

/// This thread's time alone, so that a program is not charged for the proofs that came before it.
fn processor_milliseconds(machine: &mut Machine<'_>) -> Flow<Word> {
    system(machine)?;
    let time = clock_gettime(ClockId::ThreadCPUTime);
    Ok(Word::count((time.tv_sec * 1000 + time.tv_nsec / 1_000_000) as u64))
}

fn elapsed_milliseconds(machine: &mut Machine<'_>) -> Flow<Word> {
    Ok(Word::count(system(machine)?.start.elapsed().as_millis() as u64))
}

fn process_infos(machine: &mut Machine<'_>, _: &[Word]) -> Flow<Word> {
    let figures = [
        ("RunTime", processor_milliseconds(machine)?),
        ("ElapsedTime", elapsed_milliseconds(machine)?),
        ("Heap", Word::count(size_of_val(machine.heap.words.as_slice()) as u64)),
        ("GarbageCollections", Word::count(machine.statistics().collections)),
    ];
    let mut pairs = Vec::new();
    for (name, figure) in figures {
        let kind = machine.construct("Debug.Profile", name, &[])?;
        pairs.push(machine.heap.construct(known::PAIR, &[kind, figure]));
    }
    Ok(machine.heap.list(pairs.into_iter()))
}

/// As with the C library, a zone that is not known is UTC.
fn local_time(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let zone = match system(machine)?.variable("TZ") {
        Some(name) => TimeZone::from_posix_tz(&name),
        None => TimeZone::local(),
    };
    let [seconds] = numbers(machine, args[0])?;
    let offset = zone.ok().and_then(|it| Some(it.find_local_time_type(seconds).ok()?.ut_offset()));
    calendar_time(machine, seconds, offset.unwrap_or(0).into())
}

/// `offset` is how many seconds the zone is ahead of UTC.
fn calendar_time(machine: &mut Machine<'_>, seconds: i64, offset: i64) -> Flow<Word> {
    let Ok(time) = UtcDateTime::from_timespec(seconds.saturating_add(offset), 0) else {
        return Err(machine.error(&format!("the clock time {seconds} is out of range")));
    };
    let [month, day, hour, minute, second] =
        [time.month(), time.month_day(), time.hour(), time.minute(), time.second()].map(i64::from);
    let fields = [time.year().into(), month, day, hour, minute, second, offset];
    let fields = fields.map(|field| machine.heap.integer(&field.into()));
    machine.construct(MODULE, "CalendarTime", &fields)
}

/// A field beyond its range carries over: the package adds a month to January 31st that way.
fn from_calendar_time(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let [year, month, day, hour, minute, second, offset] =
        numbers::<i32, 7>(machine, args[0])?.map(i64::from);
    let (year, month) = (year + (month - 1).div_euclid(12), (month - 1).rem_euclid(12) + 1);
    let first_of_month = i32::try_from(year)
        .ok()
        .and_then(|it| UtcDateTime::new(it, month as u8, 1, 0, 0, 0, 0).ok());
    let Some(first_of_month) = first_of_month else {
        return Err(machine.error(&format!("the year {year} is out of range")));
    };
    let in_month = (day - 1) * DAY + hour * HOUR + minute * MINUTE + second;
    clock_time(machine, first_of_month.unix_time() + in_month - offset)
}

/// The fields of a `ClockTime` or a `CalendarTime`.
fn numbers<T: TryFrom<i64>, const N: usize>(machine: &mut Machine<'_>, time: Word) -> Flow<[T; N]> {
    let mut numbers = Vec::new();
    for field in machine.heap.constructor_fields(time).to_vec() {
        numbers.push(small_integer(machine, machine.heap.resolve(field))?);
    }
    numbers.try_into().map_err(|_| machine.error("this is no time of the package `time`"))
}
