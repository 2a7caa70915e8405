//! The slopes of the value and of every constraint, from differences along the coordinates.

use super::outputs::Sample;

/// One probe for each coordinate that can move, or with `is_central` two. They lie at `lengths`
/// from `at`, within the `sides` of a step.
pub(super) fn probes(
    at: &[f64],
    lengths: &[f64],
    sides: &[(f64, f64)],
    is_central: bool,
) -> Vec<f64> {
    let mut positions = Vec::new();
    for (k, &(low, high)) in sides.iter().enumerate().filter(|(_, (low, high))| low < high) {
        let length = lengths[k].min(high / 4.0 - low / 4.0);
        let offsets = match (-length < low, length > high) {
            (true, _) => [length, 2.0 * length],
            (_, true) => [-length, -2.0 * length],
            _ => [length, -length],
        };
        for offset in &offsets[..1 + usize::from(is_central)] {
            let first = positions.len();
            positions.extend(at);
            positions[first + k] += offset;
        }
    }
    positions
}

/// Renews `slopes`, which has the value's first. Where probes have failed, the old ones stay.
pub(super) fn read(at: &Sample, probes: &[Sample], slopes: &mut [Vec<f64>]) {
    let moved = |probe: &Sample| probe.position.iter().zip(&at.position).position(|(a, b)| a != b);
    for probes in probes.chunk_by(|a, b| moved(a) == moved(b)) {
        let Some(k) = moved(&probes[0]) else { continue };
        for (output, slope) in slopes.iter_mut().enumerate() {
            let mut quotients = probes.iter().filter_map(|probe| {
                let offset = probe.position[k] - at.position[k];
                let quotient = (probe.output(output)? - at.output(output)?) / offset;
                quotient.is_finite().then_some((offset, quotient))
            });
            slope[k] = match (quotients.next(), quotients.next()) {
                // The slope of the parabola through both.
                (Some((a, p)), Some((b, q))) if a != b => p - (p - q) * (a / (a - b)),
                (Some((_, p)), _) => p,
                _ => slope[k],
            };
        }
    }
}
