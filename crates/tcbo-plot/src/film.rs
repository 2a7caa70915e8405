//! Swarms that move over their objective, beside their errors.

use crate::{Axis, Chart, Contours, Error, Figure, Series, animation};

/// The most frames after the first.
const FRAMES: u64 = 60;
/// The most particles of a swarm that are drawn. All are counted.
const DRAWN: usize = 2000;
/// The points of the curve in one dimension.
const CURVE: usize = 400;
/// The view follows a consensus point up to this many times the size of the start.
const FARTHEST: f64 = 20.0;
/// The error axis shows at most this factor below and above the first error.
const ERROR_RANGE: f64 = 1e8;

type Range = (f64, f64);

/// One swarm at one step.
#[derive(Clone, Debug)]
struct Shot {
    step: u64,
    time: f64,
    /// The first two coordinates of each particle. In one dimension the second is 0.
    particles: Vec<[f64; 2]>,
    consensus: Option<Vec<f64>>,
    error: f64,
}

/// What one swarm did, for a [`Film`].
#[derive(Clone, Debug)]
pub struct Take {
    label: String,
    dim: usize,
    shots: Vec<Shot>,
}

impl Take {
    /// The most particles of a swarm that front ends should film, since all are kept in memory.
    pub const MAX_PARTICLES: usize = 100_000;

    /// For a swarm with `dim` coordinates.
    pub fn new(label: impl Into<String>, dim: usize) -> Self {
        Self { label: label.into(), dim: dim.max(1), shots: Vec::new() }
    }

    /// The steps to record in a run of `steps`: 0, the last, and evenly spaced ones between.
    pub fn schedule(steps: u64) -> Vec<u64> {
        let frames = steps.clamp(1, FRAMES);
        let step = |frame| (u128::from(steps) * u128::from(frame) / u128::from(frames)) as u64;
        (0..=frames.min(steps)).map(step).collect()
    }

    /// Adds a frame. Only the first two coordinates of each position are needed. A swarm that has diverged has no
    /// consensus point, and a take that ends early keeps its last frame.
    pub fn record<'a>(
        &mut self,
        (step, time): (u64, f64),
        positions: impl IntoIterator<Item = &'a [f64]>,
        consensus: Option<&[f64]>,
        error: f64,
    ) {
        let particles = positions.into_iter().map(plane).collect();
        let consensus = consensus.map(<[f64]>::to_vec);
        self.shots.push(Shot { step, time, particles, consensus, error });
    }

    fn until(&self, frame: usize) -> &[Shot] {
        &self.shots[..self.shots.len().min(frame + 1)]
    }
}

fn plane(x: &[f64]) -> [f64; 2] {
    [0, 1].map(|k| x.get(k).copied().unwrap_or(0.0))
}

/// An animation of swarms side by side on one objective, with their errors against time.
///
/// In one dimension the particles lie on the objective's curve. Above two, the film shows the
/// first two coordinates, over a slice through the minimiser or else the last consensus point.
#[derive(Clone, Debug)]
#[must_use]
pub struct Film {
    takes: Vec<Take>,
    error_label: String,
    minimizer: Option<Vec<f64>>,
    tolerance: Option<f64>,
}

/// The objective, as it is drawn behind the particles.
enum Backdrop {
    Curve(Vec<(f64, f64)>),
    Contours(Contours),
}

impl Film {
    /// The most swarms that front ends should put side by side.
    pub const MAX_TAKES: usize = 5;

    /// `error_label` says what the takes' errors measure.
    pub fn new(takes: impl IntoIterator<Item = Take>, error_label: impl Into<String>) -> Self {
        let takes = takes.into_iter().filter(|take| !take.shots.is_empty()).collect();
        Self { takes, error_label: error_label.into(), minimizer: None, tolerance: None }
    }

    /// Marks this point, which has all its coordinates, and keeps it in view.
    pub fn minimizer(self, minimizer: Vec<f64>) -> Self {
        Self { minimizer: Some(minimizer), ..self }
    }

    /// Draws a rule at this error.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The bytes of a GIF file.
    ///
    /// # Errors
    /// If nothing was recorded.
    pub fn render(&self, mut objective: impl FnMut(&[f64]) -> f64) -> Result<Vec<u8>, Error> {
        let longest = self.takes.iter().max_by_key(|take| take.shots.len()).ok_or(Error::Empty)?;
        let view = self.view();
        let backdrop = self.backdrop(view, &mut objective);
        let figure = |(frame, now): (usize, &Shot)| {
            let mut charts = Vec::new();
            for (colour, take) in self.takes.iter().enumerate() {
                let shot = &take.shots[frame.min(take.shots.len() - 1)];
                let chart = self.scene(shot, colour, view, &backdrop, &mut objective);
                charts.push(chart.title(&take.label));
            }
            charts.push(self.errors(frame));
            let slice = match (longest.dim, &self.minimizer) {
                (..=2, _) => String::new(),
                (dim, Some(_)) => format!("x₁, x₂ of {dim} coordinates, sliced at the minimiser: "),
                (dim, None) => format!("x₁, x₂ of {dim} coordinates, sliced where the run ends: "),
            };
            let columns = if charts.len() == 4 { 2 } else { 3 };
            Figure::grid(columns, charts).title(format!("{slice}step {}", now.step))
        };
        animation::gif(longest.shots.iter().enumerate().map(figure))
    }

    fn shots(&self) -> impl Iterator<Item = &Shot> {
        self.takes.iter().flat_map(|take| &take.shots)
    }

    /// A square about the start, the minimiser, and the path of the consensus points.
    fn view(&self) -> [Range; 2] {
        let starts = self.takes.iter().flat_map(|take| &take.shots[0].particles).copied();
        let mut points: Vec<_> = starts.chain(self.minimizer.as_deref().map(plane)).collect();
        let square = |points: &[[f64; 2]]| {
            let sides = [0, 1].map(|k| span(points.iter().map(|x| x[k].clamp(-1e150, 1e150))));
            let middle = sides.map(|(low, high)| low.midpoint(high));
            let half = sides.iter().map(|(low, high)| 0.55 * (high - low)).fold(0.0, f64::max);
            let least = 1e-9 * middle[0].abs().max(middle[1].abs());
            (middle, if half > least.max(1e-150) { half } else { least.max(1.0) })
        };
        let (middle, half) = square(&points);
        let path = self.shots().filter_map(|shot| shot.consensus.as_deref().map(plane));
        points.extend(path.filter(|c| (0..2).all(|k| (c[k] - middle[k]).abs() < FARTHEST * half)));
        let (middle, half) = square(&points);
        middle.map(|middle| (middle - half, middle + half))
    }

    fn backdrop(&self, [across, up]: [Range; 2], f: &mut impl FnMut(&[f64]) -> f64) -> Backdrop {
        let first = &self.takes[0];
        if first.dim == 1 {
            let x = |i| across.0 + (across.1 - across.0) * i as f64 / CURVE as f64;
            return Backdrop::Curve((0..=CURVE).map(|i| (x(i), f(&[x(i)]))).collect());
        }
        let end = first.shots.iter().rev().find_map(|shot| shot.consensus.clone());
        let mut point = self.minimizer.clone().or(end).unwrap_or_default();
        point.resize(first.dim, 0.0);
        let contours = Contours::new(across, up, |x, y| {
            point[..2].copy_from_slice(&[x, y]);
            f(&point)
        });
        Backdrop::Contours(contours.of_equal_areas())
    }

    fn scene(
        &self,
        shot: &Shot,
        colour: usize,
        [across, up]: [Range; 2],
        backdrop: &Backdrop,
        f: &mut impl FnMut(&[f64]) -> f64,
    ) -> Chart {
        let is_seen =
            |[x, y]: &&[f64; 2]| (across.0..=across.1).contains(x) && (up.0..=up.1).contains(y);
        let seen = || shot.particles.iter().filter(is_seen);
        let (all, hidden) = (shot.particles.len(), shot.particles.len() - seen().count());
        let note = match shot.consensus {
            None => format!("diverged at step {}", shot.step),
            Some(_) if all > DRAWN => format!("{DRAWN} drawn, {hidden} out of view"),
            Some(_) => format!("{hidden} of {all} out of view"),
        };
        let x_axis = Axis::linear(format!("x₁ ({note})")).range(across.0, across.1);
        let chart = match backdrop {
            Backdrop::Contours(contours) => {
                Chart::new(x_axis, Axis::linear("x₂")).contours(contours.clone())
            }
            Backdrop::Curve(curve) => {
                let (low, high) = span(curve.iter().map(|(_, y)| y.clamp(-1e300, 1e300)));
                let margin = if high > low { 0.05 * (high - low) } else { low.abs().max(1.0) };
                Chart::new(x_axis, Axis::linear("f").range(low - margin, high + margin))
                    .series(Series::line(curve.iter().copied()).grey())
            }
        };
        let mut place = |[x, y]: [f64; 2]| match backdrop {
            Backdrop::Curve(_) => (x, f(&[x])),
            Backdrop::Contours(_) => (x, y),
        };
        let minimizer = self.minimizer.as_deref().map(plane).map(&mut place);
        let consensus =
            shot.consensus.as_deref().map(plane).filter(|c| is_seen(&c)).map(&mut place);
        let particles = shot.particles.iter().take(DRAWN).filter(is_seen).copied().map(place);
        chart
            .series(Series::dots(particles).colour(colour))
            .all_series(minimizer.map(|x| Series::markers([x]).grey().hollow().label("minimiser")))
            .series(Series::markers(consensus).colour(6).label("consensus point"))
            // With every entry here, the figure has one legend for all panels.
            .all_series(self.tolerance.map(|_| tolerance_rule(f64::NAN)))
    }

    fn errors(&self, frame: usize) -> Chart {
        let errors = || self.shots().map(|shot| shot.error).filter(|e| e.is_normal() && *e > 0.0);
        let first = errors().next().unwrap_or(1.0).clamp(1e-290, 1e290);
        let shown = errors().chain(self.tolerance).chain([first]);
        let (low, high) = span(shown.map(|e| e.clamp(first / ERROR_RANGE, first * ERROR_RANGE)));
        let (start, end) = span(self.shots().map(|shot| shot.time));
        let time = Axis::linear("time").range(start, if end > start { end } else { start + 1.0 });
        let curve = |(colour, take): (usize, &Take)| {
            // An error of 0 belongs below the axis, and not in a gap.
            let point = |shot: &Shot| (shot.time, shot.error.clamp(low / 10.0, f64::INFINITY));
            Series::line(take.until(frame).iter().map(point)).colour(colour)
        };
        Chart::new(time, Axis::log(&self.error_label).range(low / 2.0, high * 2.0))
            .all_series(self.tolerance.map(tolerance_rule))
            .all_series(self.takes.iter().enumerate().map(curve))
    }
}

fn tolerance_rule(height: f64) -> Series {
    Series::horizontal(height).dashed().label("tolerance")
}

/// The least and the greatest of the finite numbers, or 0 and 0.
fn span(numbers: impl Iterator<Item = f64>) -> Range {
    let ranges = numbers.filter(|x| x.is_finite()).map(|x| (x, x));
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}
