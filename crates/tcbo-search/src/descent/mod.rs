//! Finishing a basin with a quadratic model: the BFGS method on finite differences.
//!
//! [`gauge`] finds a probe length for each coordinate, which gives the first [`model`]. Then probes
//! for the slope take turns with a [`line`] search toward the model's minimum. Integer
//! coordinates stay as they are.

mod gauge;
mod line;
mod model;

use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use self::gauge::Gauge;
use self::line::Line;
use self::model::Model;
use crate::mover::{Ending, Mover, Scene, Told};
use crate::reach::Reach;
use crate::record::{Found, ROUNDING};
use crate::space::Space;

/// A coordinate below this share of its scale is tried at exactly 0,
const NEGLIGIBLE: f64 = 1e-9;
/// and after a failure only when it is smaller by this factor.
const MORE_NEGLIGIBLE: f64 = 1e-4;
/// A descent ends after two line searches that gain less than this share of the way to the record,
const HOPELESS: f64 = 0.05;
/// or of the tolerance. Single gains understate what is left, so this share is small.
const NEEDLESS: f64 = 1e-3;
/// A model is gauged anew if it has moved a coordinate by this share of its size.
const TRAVELLED: f64 = 1e-3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Descent {
    at: Found,
    /// Where the present model was gauged.
    gauged_at: Vec<f64>,
    /// Whether that was done from below.
    is_fine: bool,
    stage: Stage,
    /// The share of its scale below which a coordinate is tried at exactly 0.
    negligible: f64,
    /// How many line searches in a row gained far less than the way to the record.
    hopeless: u32,
    /// The coordinates that had no effect when they were last gauged.
    #[serde(default)]
    level: Vec<usize>,
    /// Whether the last line search gained no more than rounding.
    #[serde(default)]
    is_resting: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Stage {
    /// Waiting for the values of the points to begin at the best of.
    Start,
    Gauge(Gauge),
    /// Collecting the model's probes.
    Probe(Model, Vec<Option<f64>>),
    Line(Model, Line),
    /// Trying negligible coordinates at 0.
    Zero(Model),
}

impl Descent {
    /// A descent from a point with a known value, and its first positions. There are none if no
    /// coordinate is real.
    pub(crate) fn from_point(scene: &Scene, at: &Found) -> Option<(Self, Vec<f64>)> {
        let mut descent = Self { at: at.clone(), ..Self::from_sample(scene.space) };
        let positions = descent.gauge(scene, false)?;
        Some((descent, positions))
    }

    /// A descent from the best of the positions of its first step.
    pub(crate) fn from_sample(space: &Space) -> Self {
        let at = Found { position: space.origin(), value: f64::MAX };
        Self {
            at,
            gauged_at: space.origin(),
            is_fine: false,
            stage: Stage::Start,
            negligible: NEGLIGIBLE,
            level: Vec::new(),
            hopeless: 0,
            is_resting: false,
        }
    }
}

impl Mover for Descent {
    fn resting_place(&self) -> Option<&Found> {
        self.is_resting.then_some(&self.at)
    }

    fn ending(&self, _: &Scene, _: &Told) -> Option<Ending> {
        (self.at.value < f64::MAX)
            .then(|| Ending { level: self.level.clone(), ..Ending::at(&self.at) })
    }

    fn is_sound(&self, dim: usize) -> bool {
        (self.at.position.len(), self.gauged_at.len()) == (dim, dim)
            && match &self.stage {
                Stage::Start => true,
                Stage::Gauge(gauge) => gauge.is_sound(dim),
                Stage::Probe(model, _) | Stage::Zero(model) => model.is_sound(dim),
                Stage::Line(model, line) => model.is_sound(dim) && line.is_sound(dim),
            }
    }

    fn advance(&mut self, scene: &Scene, told: &Told, _: &mut ChaCha8Rng) -> Option<Vec<f64>> {
        let space = scene.space;
        match std::mem::replace(&mut self.stage, Stage::Start) {
            Stage::Start => {
                let mut best = None;
                for (x, value) in told.positions.chunks_exact(space.dim()).zip(told.values) {
                    value.map(|value| Found::offer(&mut best, space, x, value));
                }
                self.at = best?;
                self.gauge(scene, false)
            }
            Stage::Gauge(mut gauge) => {
                gauge.tell(scene, &self.at, told.values);
                if let Some(positions) = gauge.probes(space, &self.at) {
                    return self.enter(Stage::Gauge(gauge), positions);
                }
                self.level = gauge.level();
                match gauge.model(space, &self.at) {
                    Some(model) => self.aim(scene, model),
                    None => self.begin_anew(scene),
                }
            }
            Stage::Probe(model, mut values) => {
                values.extend(told.values);
                self.probe(scene, model, values)
            }
            Stage::Line(model, mut line) => {
                let next = line.tell(self.at.value, told.values);
                match next.and_then(|()| line.positions(scene, &self.at.position)) {
                    Some(positions) => self.enter(Stage::Line(model, line), positions),
                    None => self.arrive(scene, told, model, &line),
                }
            }
            Stage::Zero(model) => match told.values[0].filter(|&value| value <= self.at.value) {
                Some(value) => {
                    self.at = Found { position: told.positions.to_vec(), value };
                    self.gauge(scene, false)
                }
                None => {
                    self.negligible *= MORE_NEGLIGIBLE;
                    self.probe(scene, model, Vec::new())
                }
            },
        }
    }
}

impl Descent {
    fn enter(&mut self, stage: Stage, positions: Vec<f64>) -> Option<Vec<f64>> {
        self.stage = stage;
        Some(positions)
    }

    /// Begins a new model.
    fn gauge(&mut self, scene: &Scene, from_below: bool) -> Option<Vec<f64>> {
        self.is_fine = from_below;
        self.gauged_at.clone_from(&self.at.position);
        let gauge = Gauge::new(scene, &self.at, from_below);
        let mut positions = gauge.probes(scene.space, &self.at)?;
        // The record once more, so that the books can tell whether the values are random.
        positions.extend(
            scene
                .record
                .iter()
                .filter(|_| from_below && !scene.is_settled)
                .flat_map(|it| &it.position),
        );
        self.enter(Stage::Gauge(gauge), positions)
    }

    /// After a model has done what it can. One that was gauged elsewhere may have left out a
    /// coordinate that can now move, and one that was gauged here may have stepped over the basin.
    fn begin_anew(&mut self, scene: &Scene) -> Option<Vec<f64>> {
        match (self.has_travelled(scene.space), self.is_fine) {
            (true, _) => self.gauge(scene, false),
            (false, false) => self.gauge(scene, true),
            (false, true) => None,
        }
    }

    /// Asks for the probes that `values` still lacks, or goes on with all of them.
    fn probe(
        &mut self,
        scene: &Scene,
        mut model: Model,
        values: Vec<Option<f64>>,
    ) -> Option<Vec<f64>> {
        let positions = model.probes(&self.at.position, values.len());
        if positions.is_empty() {
            model.learn(self.at.value, &values)?;
            return self.aim(scene, model);
        }
        self.enter(Stage::Probe(model, values), positions)
    }

    /// Begins a line search.
    fn aim(&mut self, scene: &Scene, model: Model) -> Option<Vec<f64>> {
        let mut line = model.line()?;
        let positions = line.positions(scene, &self.at.position)?;
        self.enter(Stage::Line(model, line), positions)
    }

    /// Moves to the best point of a finished line search, and decides what comes next.
    fn arrive(
        &mut self,
        scene: &Scene,
        told: &Told,
        mut model: Model,
        line: &Line,
    ) -> Option<Vec<f64>> {
        let (space, record) = (scene.space, scene.record?);
        let (before, mut is_blocked) = (self.at.value, false);
        if let Some((length, value)) = line.best(before) {
            let free = line.position_at(&self.at.position, length);
            self.at = Found { position: free.clone(), value };
            Reach::whole(space).confine(&mut self.at.position);
            is_blocked = self.at.position != free;
            model.step(length, before - value, &self.at, line);
        }
        let gain = before - self.at.value;
        self.is_resting = gain <= ROUNDING * before.abs();
        let is_hopeless = gain < HOPELESS * (told.best?.value.min(self.at.value) - record.value)
            || gain < NEEDLESS * scene.search.settings.tolerance();
        self.hopeless = if is_hopeless { self.hopeless + 1 } else { 0 };
        let is_retracing = scene.is_settled && record.ties(&self.at, 0.0);
        if self.hopeless >= 2 || is_retracing {
            return None;
        }
        if is_blocked {
            return self.gauge(scene, false);
        }
        let is_stuck = gain <= 4.0 * f64::EPSILON * before.abs() && !model.take_more_care();
        if is_stuck || model.is_full() {
            return self.begin_anew(scene);
        }
        let tidy = space.axes.iter().zip(&self.at.position).map(|(axis, &t)| {
            let is_negligible = axis.magnitude(t) < self.negligible * axis.scale;
            if is_negligible && !axis.is_integer { axis.confine(0.0) } else { t }
        });
        match tidy.collect::<Vec<_>>() {
            tidy if tidy != self.at.position => self.enter(Stage::Zero(model), tidy),
            _ => self.probe(scene, model, Vec::new()),
        }
    }

    fn has_travelled(&self, space: &Space) -> bool {
        let mut coordinates = space.axes.iter().zip(&self.at.position).zip(&self.gauged_at);
        coordinates.any(|((axis, &t), from)| {
            (t - from).abs() > TRAVELLED * axis.magnitude(t).min(axis.breadth(t))
        })
    }
}
