//! One choice of parameters.

use tcbo::parameter::{NON_NEGATIVE, Parameter, Range, any};
use tcbo::text::{Kind, Value, quoted};
use tcbo::{
    Amplitude, Builtin, Constraints, Domain, Noise, Point, Scheme, Setup, Start, parameters,
};

use crate::error::parse;
use crate::function::{Function, OPEN_DIMENSION};
use crate::{Error, Success};

// A new row goes last, and its default changes no run.
parameters! {
    /// An objective, a swarm, a number of steps and a success rule: one cell of a table.
    ///
    /// The defaults are those of the paper's Tables 2 and 3. The values are checked when it is run.
    ///
    /// ```
    /// let cell = tcbo_study::Cell::new(tcbo::Builtin::Ackley).particles(150).truncation(f64::INFINITY);
    /// assert_eq!(cell.get("truncation").as_deref(), Some("inf"));
    /// ```
    #[derive(Clone, Debug, PartialEq)]
    #[must_use]
    pub struct Cell {
        function: Function = Function::Builtin(Builtin::Sphere),
        minimizer: Point = Point::from(0.0),
        scheme: Scheme = Scheme::default(),
    }

    /// The dimension. With a minimiser, the default is its number of coordinates.
    "dim" "D" dim: usize = 15, any();
    /// The number of particles.
    "particles" "N" particles: usize = 600, any();
    /// The number of steps.
    "steps" "K" steps: u64 = 200, any();
    /// The mean of the Gaussian start positions.
    "init-mean" "POINT" init_mean(impl Into<Point>): Point = Point::from(0.0), any();
    /// Their standard deviation in each coordinate.
    "init-std" "STD" init_std: f64 = 1.0, any();
    /// What must be within the tolerance of the minimiser: the particles' mean (mean-distance); the
    /// consensus point in value (consensus-value), in distance (consensus-distance) or in each
    /// coordinate (consensus-max); some particle's own consensus point (nearest-consensus); or the
    /// best position of any step (best-distance, best-value).
    "success" "RULE" success: Success = Success::MeanDistance, any();
    /// The tolerance of the success rule.
    "tolerance" "TOLERANCE" tolerance: f64 = 0.1, NON_NEGATIVE;
    /// In place of the Gaussian start: every coordinate is uniform between these.
    "init-box" "LOW:HIGH" init_box((f64, f64)): Option<(f64, f64)> = None, INTERVAL;
    /// A run ends early once the particles' root-mean-square distance from the consensus point is
    /// below this.
    "stop-spread" "EPSILON" stop_spread: f64 = 0.0, NON_NEGATIVE;
}

const INTERVAL: Range<Option<(f64, f64)>> = Range {
    holds: |ends| ends.is_none_or(|(low, high)| low <= high && (high - low).is_finite()),
    requirement: "LOW:HIGH with LOW ≤ HIGH, and a finite length",
};

/// A cell has `objective`, or `expr` and `minimizer`.
const OBJECTIVE: [Parameter; 3] = [
    Parameter {
        name: "objective",
        symbol: "NAME",
        help: "ackley, alpine, griewank, rastrigin, rastrigin-2.5, salomon or sphere.",
        kind: Kind::Text,
    },
    Parameter {
        name: "expr",
        symbol: "FORMULA",
        help: "A formula in place of a built-in objective.",
        kind: Kind::Text,
    },
    Parameter {
        name: "minimizer",
        symbol: "POINT",
        help: "Where the formula is least.",
        kind: Kind::Point,
    },
];

/// What a minimiser may break the constraints by, since it is typed with few digits.
const MINIMIZER_VIOLATION: f64 = 1e-3;

const COUNT: usize = OBJECTIVE.len() + Cell::ROWS.len() + Scheme::PARAMETERS.len();
/// How many parameters the first release had.
const FIRST_RELEASE: usize = 19;

/// All rows, in the order of seeds, keys and columns. The later ones come last.
const TABLE: [Parameter; COUNT] = {
    let (sizes, rest) = Cell::ROWS.split_at(3);
    let (paper, family) = Scheme::PARAMETERS.split_at(Scheme::PAPER_PARAMETERS);
    let (mut parts, mut table, mut filled): (&[&[Parameter]], _, _) =
        (&[&OBJECTIVE, sizes, paper, rest, family], [OBJECTIVE[0]; COUNT], 0);
    while let [part, others @ ..] = parts {
        table.split_at_mut(filled).1.split_at_mut(part.len()).0.copy_from_slice(part);
        (parts, filled) = (others, filled + part.len());
    }
    table
};

macro_rules! forward_to_scheme {
    ($($name:ident: $type:ty),+) => {$(
        #[doc = concat!("Sets [`Scheme::", stringify!($name), "`].")]
        pub fn $name(self, $name: $type) -> Self {
            Self { scheme: self.scheme.$name($name), ..self }
        }
    )+};
}

impl Cell {
    /// The names that [`Cell::get`] and [`Cell::set`] take: the flags of `tcbo trials`.
    pub const PARAMETERS: &[&str] = &{
        let (mut names, mut i) = ([""; COUNT], 0);
        while i < COUNT {
            (names[i], i) = (TABLE[i].name, i + 1);
        }
        names
    };
    /// The same parameters with their help and kind, from which flags and keywords are made.
    pub const TABLE: &[Parameter] = &TABLE;

    /// A built-in objective, whose minimum is 0 at the origin.
    pub fn new(objective: Builtin) -> Self {
        Self { function: Function::Builtin(objective), ..Self::defaults() }
    }

    /// A [`tcbo::Formula`] and its minimiser, whose number of coordinates is the default dimension.
    pub fn formula(expr: &str, minimizer: impl Into<Point>) -> Self {
        let (function, minimizer) = (Function::Formula(expr.into(), None), minimizer.into());
        Self { function, dim: minimizer.as_slice().len(), minimizer, ..Self::defaults() }
    }

    /// A cell from names and text, as [`Cell::set`] takes them. A minimiser sets the default dimension.
    ///
    /// # Errors
    /// As [`Cell::set`].
    pub fn from_text(typed: &[(&str, String)]) -> Result<Self, Error> {
        let mut cell = Self::defaults();
        typed.iter().try_for_each(|(name, text)| cell.set(name, text))?;
        let has = |wanted| typed.iter().any(|(name, _)| *name == wanted);
        if has("minimizer") && !has("dim") {
            cell.dim = cell.minimizer.as_slice().len();
            if cell.dim == 1
                && cell.get("expr").is_some_and(|expr| tcbo::Formula::needs_dimension(&expr))
            {
                return Err(Error::invalid("dim", "missing", format!("given: {OPEN_DIMENSION}")));
            }
        }
        Ok(cell)
    }

    /// All parameters of the step at once. The paper's have a shortcut each.
    pub fn scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    forward_to_scheme!(dt: f64, lambda: f64, sigma: f64, alpha: f64, noise: Noise,
        amplitude: Amplitude, truncation: f64, radius: f64, center: impl Into<Point>);

    /// Sets one of [`Cell::PARAMETERS`] from text, as it is typed on the command line.
    ///
    /// # Errors
    /// If there is no such parameter, or the text is not of its kind.
    pub fn set(&mut self, name: &str, typed: &str) -> Result<(), Error> {
        match name {
            "objective" => self.function = Function::Builtin(typed.parse()?),
            "expr" => self.function = Function::Formula(typed.trim().into(), None),
            "minimizer" => self.minimizer = parse("minimizer", typed)?,
            // The engine's own names are refused with the engine's error.
            "noise" | "amplitude" => self.scheme.set(name, typed)?,
            _ if Self::PARAMETERS.contains(&name) => {
                let read = self.read_row(name, typed);
                read.unwrap_or_else(|| self.scheme.set(name, typed)).map_err(Error::own)?;
            }
            _ => {
                let requirement = format!("one of {}", Self::PARAMETERS.join(", "));
                return Err(Error::invalid("the parameter", quoted(name), requirement));
            }
        }
        Ok(())
    }

    /// One of [`Cell::PARAMETERS`] as text. A cell has `objective`, or `expr` and `minimizer`.
    pub fn get(&self, name: &str) -> Option<String> {
        match (name, &self.function) {
            ("objective", Function::Builtin(builtin)) => Some(builtin.to_string()),
            ("expr", Function::Formula(text, _)) => {
                Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            ("minimizer", Function::Formula(..)) => Some(self.minimizer.spell()),
            _ => self.spell_row(name).or_else(|| self.scheme.get(name)),
        }
    }

    /// Whether a parameter came after the first release. Such a one is left out of seeds and keys
    /// at its default, and its column goes last.
    pub fn is_later(name: &str) -> bool {
        Self::PARAMETERS[FIRST_RELEASE..].contains(&name)
    }

    /// The parameters that shape the trajectory, as text. Run i of this cell has the key
    /// `Seed::new(seed).derive(cell.trajectory()).run(i)`. Those beyond the paper's appear only
    /// where they differ from their defaults.
    ///
    /// ```
    /// assert_eq!(
    ///     tcbo_study::Cell::new(tcbo::Builtin::Ackley).trajectory(),
    ///     "objective=ackley dim=15 particles=600 dt=0.02 lambda=1 sigma=0.3 alpha=100000 \
    ///      noise=isotropic amplitude=before-drift truncation=1 radius=inf center=0 init-mean=0 init-std=1"
    /// );
    /// ```
    pub fn trajectory(&self) -> String {
        let departures = self.scheme.departures().map(|(name, _)| name);
        let changed: Vec<_> = self.changed_rows().chain(departures).collect();
        let shapes = |name: &&&str| {
            !["minimizer", "steps", "success", "tolerance", "stop-spread"].contains(name)
                && (!Self::is_later(name) || changed.contains(name))
        };
        let pair = |name: &&str| Some(format!("{name}={}", self.get(name)?.replace(' ', "")));
        Self::PARAMETERS.iter().filter(shapes).filter_map(pair).collect::<Vec<_>>().join(" ")
    }

    /// The engine's set-up for this cell, to replay or watch one of its runs.
    pub fn setup(&self) -> Setup {
        let start = match self.init_box {
            Some((low, high)) => Start::uniform(low, high),
            None => Start::gaussian(self.init_mean.clone(), self.init_std),
        };
        Setup::new(self.dim, self.particles).scheme(self.scheme.clone()).start(start)
    }

    /// The cell, if a runner would take it.
    ///
    /// # Errors
    /// If a value makes no sense.
    pub fn checked(self) -> Result<Self, Error> {
        self.check().map(|()| self)
    }

    /// Why this [checked](Self::checked) cell's success rate may not mean what its user thinks.
    pub fn caveat(&self) -> Option<String> {
        let domain = self.domain();
        let minimizer: Vec<f64> =
            self.minimizer.as_slice().iter().copied().cycle().take(self.dim).collect();
        let fault = if !domain.contains(&minimizer) {
            format!("is not in the domain {domain}")
        } else if self.constraints().violation(&minimizer).ok()? > MINIMIZER_VIOLATION {
            "breaks a constraint".to_owned()
        } else {
            return None;
        };
        Some(format!(
            "success is measured against the minimiser {}, which {fault}; \
             give a formula and its least point among those that are allowed",
            self.minimizer.spell()
        ))
    }

    /// The numerics version under which this cell's runs were last changed, for a `release` of
    /// that version. Runs are stored under it, so that a release reuses all that it left alone.
    pub(crate) fn numerics(&self, release: u32) -> u32 {
        let changed_in_2 = self.is_shaped() || matches!(self.function, Function::Formula(..));
        release.min(if changed_in_2 { 2 } else { 1 })
    }

    /// What its runs take their seeds from.
    pub(crate) fn seed(&self, seed: u64) -> tcbo::Seed {
        tcbo::Seed::new(seed).derive(self.trajectory())
    }

    pub(crate) fn domain(&self) -> Domain {
        self.scheme.value("domain").unwrap_or_default()
    }

    pub(crate) fn constraints(&self) -> Constraints {
        self.scheme.value("constraint").unwrap_or_default()
    }

    /// Whether a fault of the releases before 0.3.0 may have reached this cell's runs. They judged
    /// an average of particles where it lay, which is inside a sphere, and their inverse of cosh
    /// had a value at some negative numbers.
    pub(crate) fn was_corrected(&self) -> bool {
        let expr = self.get("expr").unwrap_or_default().to_lowercase();
        matches!(self.domain(), Domain::Sphere(_))
            || ["acosh", "arccosh", "arcosh"].iter().any(|name| expr.contains(name))
    }

    pub(crate) fn is_shaped(&self) -> bool {
        self.get("noise") == Some(Noise::Covariance.spell())
    }

    /// The work of one run of a checked cell.
    pub(crate) fn updates(&self, steps: u64) -> u128 {
        (self.dim * self.particles) as u128 * u128::from(steps)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_rows().map_err(Error::own)?;
        let gaussian = self.init_std != 1.0 || self.init_mean.spell() != "0";
        if self.init_box.is_some() && gaussian {
            let remedy = "off with init-mean or init-std, which describe a Gaussian start";
            return Err(Error::invalid("init-box", self.init_box.spell(), remedy));
        }
        self.setup().check()?;
        if self.function.is_absent() {
            return Ok(());
        }
        self.function.build(self.dim, &self.minimizer).map(drop)
    }
}
