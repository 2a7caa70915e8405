//! Series on two numeric axes.

use crate::axis::Scale;
use crate::canvas::{Canvas, Pen};
use crate::frame::Guide;
use crate::geometry::Rect;
use crate::legend::{Entry, Look};
use crate::series::{Paint, View};
use crate::style::{GRID, THIN};
use crate::{Axis, Contours, Error, Series};

/// A panel of [`Series`] on two axes. Later series are drawn over earlier ones.
#[derive(Clone, Debug)]
pub struct Chart {
    pub(crate) title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
    contours: Option<Contours>,
    equal_aspect: bool,
}

impl Chart {
    /// An empty chart with `x` across and `y` up.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { title: String::new(), x, y, series: Vec::new(), contours: None, equal_aspect: false }
    }

    /// Sets the title above the panel.
    #[must_use]
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Adds a series.
    #[must_use]
    pub fn series(self, series: Series) -> Self {
        self.all_series([series])
    }

    /// Adds several series.
    #[must_use]
    pub fn all_series(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// Puts contours behind the series, with equal aspect. An axis without a fixed range takes theirs.
    #[must_use]
    pub fn contours(mut self, contours: Contours) -> Self {
        self.x = self.x.or_range(contours.x);
        self.y = self.y.or_range(contours.y);
        self.contours = Some(contours);
        self.equal_aspect()
    }

    /// Gives a unit the same length on both axes, up to a panel three times as long as wide.
    #[must_use]
    pub fn equal_aspect(mut self) -> Self {
        self.equal_aspect = true;
        self
    }

    fn scales(&self) -> Result<(Scale, Scale), Error> {
        const PADDING: f64 = 0.04;
        let points = || self.series.iter().flat_map(Series::extent);
        Ok((
            self.x.scale(points().map(|point| point.0), PADDING)?,
            self.y.scale(points().map(|point| point.1), PADDING)?,
        ))
    }

    /// The height of a plot area of this width.
    pub(crate) fn height(&self, width: f64) -> Result<f64, Error> {
        if !self.equal_aspect {
            return Ok((0.66 * width).max(90.0));
        }
        let (x, y) = self.scales()?;
        Ok(width * (y.half_span() / x.half_span()).clamp(1.0 / 3.0, 3.0))
    }

    pub(crate) fn guides(&self, width: f64, height: f64) -> Result<(Guide, Guide), Error> {
        let (x, y) = self.scales()?;
        let intervals = |length: f64| length.clamp(5.0, 8.0);
        Ok((self.x.guide(x, intervals(width / 30.0)), self.y.guide(y, intervals(height / 20.0))))
    }

    fn looks(&self) -> Vec<(&Series, Look)> {
        let taken = |index| self.series.iter().any(|series| series.paint == Paint::Index(index));
        let mut free = (0..).filter(|&index| !taken(index));
        let mut index = |series: &Series| match series.paint {
            Paint::Next => free.next(),
            Paint::Index(index) => Some(index),
            Paint::Grey => None,
        };
        self.series.iter().map(|series| (series, series.look(index(series)))).collect()
    }

    pub(crate) fn legend(&self) -> Vec<Entry> {
        let labelled =
            self.looks().into_iter().filter(|(series, _)| !series.label.trim().is_empty());
        labelled.map(|(series, look)| (series.label.clone(), look)).collect()
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, area: Rect) -> Result<(), Error> {
        let (x, y) = self.scales()?;
        let view = View { area, x, y };
        let looks = self.looks();
        if let Some(contours) = &self.contours {
            contours.draw(canvas, view)?;
        } else {
            let (across, up) = self.guides(area.width(), area.height())?;
            for (x, _) in across.ticks {
                canvas.line(&[area.at(x, 0.0), area.at(x, 1.0)], Pen::solid(GRID, THIN));
            }
            for (y, _) in up.ticks {
                canvas.line(&[area.at(0.0, y), area.at(1.0, y)], Pen::solid(GRID, THIN));
            }
        }
        for (series, look) in &looks {
            series.fill_band(canvas, view, *look);
        }
        for (series, look) in &looks {
            series.outline_band(canvas, view, *look);
        }
        canvas.outline(area);
        for (series, look) in &looks {
            series.draw(canvas, view, *look);
        }
        Ok(())
    }
}
