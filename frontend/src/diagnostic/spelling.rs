//! Finds the name that a misspelt one was meant to be.

/// The first of the candidates that are spelt most like `name`, if any is near. Case does not count.
pub fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() >= 100 {
        return None;
    }
    let (wanted, tolerance) = (name.to_lowercase(), (name.len() / 3).min(3));
    let distance = |other: &str| strsim::osa_distance(&wanted, &other.to_lowercase());
    candidates
        .filter(|other| other.len().abs_diff(name.len()) <= tolerance)
        .map(|other| (distance(other), other))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, other)| other)
}
