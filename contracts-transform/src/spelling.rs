//! Which name a misspelt one was meant to be.

/// The closest of `candidates`, if a slip or two explain the difference.
pub(crate) fn closest<T: AsRef<str> + Ord>(
    wanted: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    let ranked = candidates.into_iter().map(|it| (distance(it.as_ref(), wanted), it));
    let (distance, closest) = ranked.min()?;
    let length = wanted.chars().count();
    (distance <= length.div_ceil(3) && distance < length).then_some(closest)
}

pub(crate) fn distance(left: &str, right: &str) -> usize {
    strsim::osa_distance(&left.to_lowercase(), &right.to_lowercase())
}
