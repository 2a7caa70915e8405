//! Where a search may go, and how far apart things are there.
//!
//! A position has a number t for each free coordinate: x itself, or its logarithm. It is neither
//! shifted nor divided by a scale, so its precision follows the point and not the box.

use tcbo_sde::Error;
use tcbo_sde::parameter::require;

use crate::search::{Method, Search};

/// An open side ends this many scales away.
const FAR: f64 = 1e100;
/// The last open side ends here, so that a difference of two positions is finite.
const FARTHEST: f64 = f64::MAX / 4.0;
/// The scale of a logarithm with an open side: about one decade.
const OPEN_LOG_SCALE: f64 = 2.0;
/// A coordinate below this share of its scale probably has units of its own.
const TINY: f64 = 1.0 / 1024.0;

#[derive(Clone, Debug)]
pub(crate) struct Space {
    /// The user's point at the axes' origins. It holds the fixed coordinates.
    template: Vec<f64>,
    pub(crate) axes: Vec<Axis>,
    /// Whether a position is the user's point as it stands.
    is_plain: bool,
}

/// A coordinate whose side is not a single point. All but `bounds` is in terms of t.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(crate) index: usize,
    /// The start, or what stands for it.
    pub(crate) origin: f64,
    pub(crate) scale: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) is_open: bool,
    pub(crate) is_integer: bool,
    /// On a log scale, the x at t = 0.
    log_unit: Option<f64>,
    bounds: (f64, f64),
}

impl Space {
    pub(crate) fn new(search: &Search) -> Result<Self, Error> {
        let dim = search.dim;
        let numbers = |name, point: &Option<tcbo_sde::Point>| {
            point.as_ref().map(|p| p.coordinates(name, dim)).transpose()
        };
        let (start, scale) = (numbers("start", &search.start)?, numbers("scale", &search.scale)?);
        for (name, chosen) in [("log", &search.log), ("integer", &search.integer)] {
            let last = chosen.last().copied().unwrap_or(0);
            let remedy = format_args!("a coordinate's index, from 0 to {}", dim - 1);
            require(last < dim, name, last, remedy)?;
        }
        let is_plain = search.log.is_empty() && search.integer.is_empty();
        let mut space = Self { template: Vec::new(), axes: Vec::new(), is_plain };
        for index in 0..dim {
            let given = |numbers: &Option<Vec<f64>>| numbers.as_ref().map(|all| all[index]);
            let axis = Axis::new(search, index, given(&start), given(&scale))?;
            space.template.push(axis.coordinate(axis.origin));
            if axis.bounds.0 < axis.bounds.1 {
                space.axes.push(axis);
            } else {
                space.is_plain = false;
            }
        }
        Ok(space)
    }

    /// The number of free coordinates.
    pub(crate) fn dim(&self) -> usize {
        self.axes.len()
    }

    pub(crate) fn origin(&self) -> Vec<f64> {
        self.axes.iter().map(|axis| axis.origin).collect()
    }

    /// The position with each integer coordinate at its whole number.
    pub(crate) fn rounded(&self, position: &[f64]) -> Vec<f64> {
        let round = |(axis, &t): (&Axis, &f64)| match axis.is_integer {
            true => axis.position(axis.coordinate(t)),
            false => t,
        };
        self.axes.iter().zip(position).map(round).collect()
    }

    /// Whether `position` has gone as far as it can, with no bound of the user's to stop it.
    pub(crate) fn has_escaped(&self, position: &[f64]) -> bool {
        self.axes.iter().zip(position).any(|(axis, &t)| {
            (t <= axis.low && axis.bounds.0.is_infinite())
                || (t >= axis.high && axis.bounds.1.is_infinite())
        })
    }

    /// Whether a log coordinate has come as near to its bound 0 as numbers can.
    pub(crate) fn has_vanished(&self, position: &[f64]) -> bool {
        let mut coordinates = self.axes.iter().zip(position);
        coordinates
            .any(|(axis, &t)| axis.log_unit.is_some() && axis.bounds.0 == 0.0 && t <= axis.low)
    }

    /// The user's point. It is exactly the start at the origin, and exactly a bound on a face.
    pub(crate) fn point(&self, position: &[f64]) -> Vec<f64> {
        if self.is_plain {
            return position.to_vec();
        }
        let mut x = self.template.clone();
        for (axis, &t) in self.axes.iter().zip(position) {
            x[axis.index] = axis.coordinate(t);
        }
        x
    }
}

impl Axis {
    fn new(
        search: &Search,
        index: usize,
        start: Option<f64>,
        scale: Option<f64>,
    ) -> Result<Self, Error> {
        let (is_log, is_integer) = (search.log.contains(&index), search.integer.contains(&index));
        let (bounds, start) = checked_side(search, index, start)?;
        let log_unit = is_log.then_some(match (start, bounds) {
            (Some(start), _) => start,
            (None, (0.0, f64::INFINITY)) => 1.0,
            (None, (0.0, high)) => high,
            (None, (low, _)) => low,
        });
        let (origin, low, high) = (0.0, 0.0, 0.0);
        let is_open = !(bounds.1 - bounds.0).is_finite() || (is_log && bounds.0 == 0.0);
        // A scheme's M and R are in units of the scale, so a start must not change their meaning.
        let in_own_units = is_open && matches!(search.method, Method::Scheme(_));
        let mut axis =
            Self { index, origin, scale: 1.0, low, high, is_open, is_integer, log_unit, bounds };

        // The numbers at the ends get as much room as the others.
        let margin = if is_integer { 0.5 } else { 0.0 };
        let (low, high) = (axis.position(bounds.0 - margin), axis.position(bounds.1 + margin));
        let bound = [low, high].into_iter().find(|t| t.is_finite());
        let start = start.map(|x| axis.position(x));
        let size = match (is_open, is_log) {
            (false, _) => ((high - low) / 4.0).max(5e-324),
            (true, true) => OPEN_LOG_SCALE,
            (true, false) => {
                let of_start = start.map(f64::abs).filter(|&size| size > 0.0);
                of_start.unwrap_or(bound.map_or(1.0, |t| t.abs().max(1.0))).min(FARTHEST)
            }
        };
        axis.origin = start.unwrap_or(match (low.is_finite(), high.is_finite()) {
            (true, true) => low.midpoint(high),
            (true, false) => (low + size).min(f64::MAX),
            (false, true) => (high - size).max(f64::MIN),
            (false, false) => 0.0,
        });
        axis.scale = scale.unwrap_or(if in_own_units { 1.0 } else { size });
        if scale.is_some() && bounds.0 < bounds.1 {
            let visible = axis.scale > 0.0 && axis.origin + axis.scale != axis.origin;
            let remedy = format_args!("above 0, and large enough to change {:?}", axis.origin);
            require(visible, "scale", axis.scale, remedy)?;
        }

        let (first, last) = if is_log {
            (axis.position(f64::MIN_POSITIVE), axis.position(FARTHEST))
        } else {
            let far = FAR * axis.scale.max(size).max(1.0);
            ((axis.origin - far).max(-FARTHEST), (axis.origin + far).min(FARTHEST))
        };
        axis.low = if low.is_finite() { low } else { first.min(axis.origin) };
        axis.high = if high.is_finite() { high } else { last.max(axis.origin) };
        Ok(axis)
    }

    /// t from x.
    fn position(&self, x: f64) -> f64 {
        let Some(unit) = self.log_unit else { return x };
        match x / unit {
            ratio if ratio.is_normal() => libm::log(ratio),
            _ => libm::log(x) - libm::log(unit),
        }
    }

    /// x from t.
    #[inline]
    fn coordinate(&self, t: f64) -> f64 {
        let (low, high) = self.bounds;
        let x = match self.log_unit {
            None => t,
            Some(_) if t <= self.low && low > 0.0 => low,
            Some(_) if t >= self.high && high.is_finite() => high,
            // In two halves, since eᵗ alone may overflow.
            Some(unit) => (unit * libm::exp(t / 2.0) * libm::exp(t / 2.0)).clamp(5e-324, f64::MAX),
        };
        // Adding 0 turns −0 into 0.
        (if self.is_integer { x.round() + 0.0 } else { x }).clamp(low, high)
    }

    /// The nearest t that is allowed. NaN goes to the lower end.
    pub(crate) fn confine(&self, t: f64) -> f64 {
        t.max(self.low).min(self.high)
    }

    /// The number whose rounding limits the precision at t.
    pub(crate) fn magnitude(&self, t: f64) -> f64 {
        if self.log_unit.is_some() { t.abs().max(1.0) } else { t.abs() }
    }

    /// The scale. On an open side it grows with the way that t has come.
    pub(crate) fn breadth(&self, t: f64) -> f64 {
        if self.is_open { self.scale.max((t - self.origin).abs()) } else { self.scale }
    }

    /// The breadth, unless t is so much smaller that its own size is the better guide.
    pub(crate) fn own_breadth(&self, t: f64) -> f64 {
        let (size, breadth) = (self.magnitude(t), self.breadth(t));
        if size > 0.0 && size < TINY * breadth { 4.0 * size } else { breadth }
    }

    /// A spread about t that reaches the next whole numbers, or 0 for a real coordinate.
    pub(crate) fn least_spread(&self, t: f64) -> f64 {
        if self.is_integer { self.position(self.coordinate(t) + 0.6) - t } else { 0.0 }.max(0.0)
    }
}

/// The least and greatest x that coordinate `index` may take, and its start.
fn checked_side(
    search: &Search,
    index: usize,
    mut start: Option<f64>,
) -> Result<((f64, f64), Option<f64>), Error> {
    let side = search.bounds.as_ref().map_or((f64::NEG_INFINITY, f64::INFINITY), |all| all[index]);
    let require_side = |holds: bool, remedy: &str| match holds {
        true => Ok(()),
        false => Err(Error::invalid("a bound", format_args!("{:?}:{:?}", side.0, side.1), remedy)),
    };
    let (mut low, mut high) = side;
    let is_open = low == f64::NEG_INFINITY || high == f64::INFINITY;
    require_side(high - low >= 0.0, "low:high with low ≤ high, and a finite number in it")?;
    require_side(is_open || (high - low).is_finite(), "of a finite length, or end in inf")?;
    if let Some(start) = start {
        let remedy = format_args!("within the bounds {low:?}:{high:?}");
        require((low..=high).contains(&start), "start", start, remedy)?;
    }
    let is_log = search.log.contains(&index);
    if is_log {
        let is_positive = high > 0.0 && (low >= 0.0 || low.is_infinite());
        require_side(is_positive, "a range of positive numbers for a log coordinate")?;
        let start = start.unwrap_or(1.0);
        require(start > 0.0, "start", start, "above 0 for a log coordinate")?;
        low = low.max(0.0);
    }
    if search.integer.contains(&index) {
        (low, high) = (if is_log { low.max(1.0) } else { low }.ceil() + 0.0, high.floor() + 0.0);
        require_side(low <= high, "a range with a whole number for an integer coordinate")?;
        start = start.map(|x| x.round().clamp(low, high));
    }
    Ok(((low, high), start))
}
