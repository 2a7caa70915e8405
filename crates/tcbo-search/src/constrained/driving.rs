//! The public calls for constraints.

use tcbo_sde::parameter::require;
use tcbo_sde::{Constraint, Error};

use super::outputs::Outputs;
use crate::optimizer::Optimizer;
use crate::outcome::Minimum;
use crate::search::Search;

impl Search {
    /// Adds a constraint that the search evaluates itself, so the objective stays as it is.
    ///
    /// ```
    /// let line = tcbo_sde::Constraint::parse("x1 + x2 == 2", 2)?;
    /// let search = tcbo_search::Search::within(&[(-5.0, 5.0); 2]).constraint(line);
    /// let best = search.minimize(|x| x[0].hypot(x[1]))?;
    /// assert!(best.is_feasible && (best.x[0] - 1.0).abs() < 1e-5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn constraint(mut self, constraint: Constraint) -> Self {
        self.formulas.push(constraint);
        self
    }

    /// As [`minimize`](Self::minimize), for an objective that gives its value, then its
    /// [`constraints`](Self::constraints), and then its [`equalities`](Self::equalities).
    /// A point fails if any of these is NaN or infinite. If only the value is, as it may be outside
    /// the constraints, they still guide the search.
    ///
    /// ```
    /// let search = tcbo_search::Search::within(&[(-5.0, 5.0); 2]).constraints(1);
    /// let best = search.minimize_constrained(|x| [x[0] + x[1], x[0].hypot(x[1]) - 1.0])?;
    /// assert!(best.violation <= 1e-6 && (best.value + 2_f64.sqrt()).abs() < 1e-5);
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the objective does not give [`outputs`](Self::outputs) numbers.
    pub fn minimize_constrained<T: AsRef<[f64]>>(
        &self,
        mut objective: impl FnMut(&[f64]) -> T,
    ) -> Result<Minimum, Error> {
        let mut optimizer = self.optimizer()?;
        optimizer.run_constrained(|x| Ok::<_, Error>(objective(x)), |_| true)?;
        optimizer.minimum()
    }

    /// How many numbers the objective gives for a point: its value and its constraints.
    pub fn outputs(&self) -> usize {
        self.settings.constraints().saturating_add(self.settings.equalities()).saturating_add(1)
    }

    /// Whether there is a constraint of any kind.
    pub fn is_constrained(&self) -> bool {
        self.outputs() > 1 || !self.formulas.is_empty()
    }

    /// The [`Minimum::violation`] of a point at which the objective gave these `outputs`. It is NaN
    /// if a constraint has failed, or if a length is wrong.
    pub fn violation(&self, x: &[f64], outputs: &[f64]) -> f64 {
        let fits = x.len() == self.dim && outputs.len() == self.outputs();
        let fits = fits && self.check_constraints().is_ok();
        let violation = || {
            Outputs::new(self, x, outputs).violation().or((!self.is_constrained()).then_some(0.0))
        };
        fits.then(violation).flatten().unwrap_or(f64::NAN)
    }

    /// The number of [`Outputs`]' constraints.
    pub(crate) fn sides(&self) -> usize {
        let formulas = self.formulas.iter().map(|it| 1 + usize::from(it.is_equality()));
        self.settings.constraints() + 2 * self.settings.equalities() + formulas.sum::<usize>()
    }

    pub(crate) fn check_constraints(&self) -> Result<(), Error> {
        if let Some(tolerance) = self.settings.spelled("constraint-tolerance") {
            let remedy = "left out, since there are no constraints";
            require(self.is_constrained(), "constraint-tolerance", tolerance, remedy)?;
        }
        if self.settings.noisy() && self.is_constrained() {
            return Err(Error::invalid(
                "noisy",
                "on",
                "off with constraints; add a penalty to f instead",
            ));
        }
        self.formulas.iter().try_for_each(|constraint| {
            let dim = constraint.formula().dim();
            require(dim == self.dim, "a constraint's dimension", dim, format_args!("{}", self.dim))
        })
    }

    pub(crate) fn check_outputs(&self, outputs: &[f64]) -> Result<(), Error> {
        let (count, wanted) = (outputs.len(), self.outputs());
        let remedy = format_args!("{wanted}: the value, and then each constraint and equality");
        require(count == wanted, "the number of outputs at a point", count, remedy)
    }
}

impl Optimizer {
    /// As [`tell_at`](Self::tell_at), with each point's [`outputs`](Search::outputs).
    ///
    /// ```
    /// let search = tcbo_search::Search::within(&[(0.0, 4.0)]).constraints(1);
    /// let mut optimizer = search.optimizer()?;
    /// while let Some(points) = optimizer.ask() {
    ///     let outputs: Vec<_> = points.iter().map(|x| [x[0].cos(), x[0] - 3.0]).collect();
    ///     optimizer.tell_constrained(&points, &outputs)?;
    /// }
    /// assert!((optimizer.minimum()?.x[0] - 3.0).abs() < 1e-5);
    /// # Ok::<(), tcbo_sde::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if a point has another number of outputs. Nothing has changed then.
    pub fn tell_constrained(
        &mut self,
        points: &[impl AsRef<[f64]>],
        outputs: &[impl AsRef<[f64]>],
    ) -> Result<(), Error> {
        let remedy = format_args!("{}, one for each point", points.len());
        require(outputs.len() == points.len(), "the number of values", outputs.len(), remedy)?;
        self.enter(self.numbers_of(points)?, outputs)
    }
}
