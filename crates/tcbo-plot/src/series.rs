//! The data of a chart, and how each part of it is drawn.

use crate::axis::Scale;
use crate::canvas::{Canvas, Pen};
use crate::geometry::{Point, Rect};
use crate::legend::{Look, Marker};
use crate::style::{self, MEDIUM, REFERENCE, THICK, THIN};

/// (x, low, high)
type Interval = (f64, f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Line,
    Markers,
    LineWithMarkers,
    Dots,
    Horizontal(f64),
    Vertical(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Paint {
    Next,
    Index(usize),
    Grey,
}

/// Points (x, y) of a [`Chart`](crate::Chart), or a reference rule.
///
/// A point that is not finite, or not positive on a log axis, is left out and breaks the line.
#[derive(Clone, Debug)]
pub struct Series {
    kind: Kind,
    points: Vec<Point>,
    bars: Vec<Interval>,
    band: Vec<Interval>,
    dashed: bool,
    hollow: bool,
    pub(crate) label: String,
    pub(crate) paint: Paint,
}

impl Series {
    fn new(kind: Kind, points: impl IntoIterator<Item = Point>) -> Self {
        Self {
            kind,
            points: points.into_iter().collect(),
            bars: Vec::new(),
            band: Vec::new(),
            dashed: false,
            hollow: false,
            label: String::new(),
            paint: Paint::Next,
        }
    }

    /// A line through the points, in their order.
    pub fn line(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Line, points)
    }

    /// A marker at each point. Its shape goes with its colour.
    pub fn markers(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Markers, points)
    }

    /// A line with a marker at each point.
    pub fn line_with_markers(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::LineWithMarkers, points)
    }

    /// A small dot at each point, for a cloud such as a swarm.
    pub fn dots(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(Kind::Dots, points)
    }

    /// A grey rule across the chart at height `y`.
    pub fn horizontal(y: f64) -> Self {
        Self::new(Kind::Horizontal(y), []).grey()
    }

    /// A grey rule up the chart at `x`.
    pub fn vertical(x: f64) -> Self {
        Self::new(Kind::Vertical(x), []).grey()
    }

    /// Lists the series in the legend.
    #[must_use]
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Picks the colour and marker: 0 blue disc, 1 vermilion square, 2 green triangle, 3 pink
    /// diamond, 4 orange inverted triangle, 5 sky-blue cross, 6 black disc, and round again.
    /// By default a series takes the first index that no other in its chart has.
    #[must_use]
    pub fn colour(mut self, index: usize) -> Self {
        self.paint = Paint::Index(index);
        self
    }

    /// Draws the series in grey, as a reference.
    #[must_use]
    pub fn grey(mut self) -> Self {
        self.paint = Paint::Grey;
        self
    }

    /// Dashes the line.
    #[must_use]
    pub fn dashed(mut self) -> Self {
        self.dashed = true;
        self
    }

    /// Draws only the outline of each marker.
    #[must_use]
    pub fn hollow(mut self) -> Self {
        self.hollow = true;
        self
    }

    /// Adds a bar for each (x, low, high). An end beyond the axis, such as ∞, or 0 on a log axis,
    /// runs to the edge and has no cap.
    #[must_use]
    pub fn error_bars(mut self, intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.bars = intervals.into_iter().collect();
        self
    }

    /// Adds a pale band through the intervals (x, low, high), behind all lines.
    #[must_use]
    pub fn band(mut self, intervals: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.band = intervals.into_iter().collect();
        self
    }

    /// The points that the axes should span. A rule has NaN for its free coordinate.
    pub(crate) fn extent(&self) -> impl Iterator<Item = Point> {
        let rule = match self.kind {
            Kind::Horizontal(y) => Some((f64::NAN, y)),
            Kind::Vertical(x) => Some((x, f64::NAN)),
            _ => None,
        };
        let ends =
            self.bars.iter().chain(&self.band).flat_map(|&(x, low, high)| [(x, low), (x, high)]);
        self.points.iter().copied().chain(ends).chain(rule)
    }

    /// The look with this palette index, or in grey.
    pub(crate) fn look(&self, index: Option<usize>) -> Look {
        let Self { dashed, hollow, .. } = *self;
        let colour = index.map_or(REFERENCE, style::palette);
        let pen = |width| Some(Pen { colour, width, dashed });
        let marker = |shape, radius| Some(Marker { shape, radius, colour, hollow });
        let (line, marker) = match self.kind {
            Kind::Line => (pen(THICK), None),
            Kind::Markers => (None, marker(index.unwrap_or(0), 2.2)),
            Kind::LineWithMarkers => (pen(THICK), marker(index.unwrap_or(0), 2.2)),
            Kind::Dots => (None, marker(0, 1.1)),
            Kind::Horizontal(_) | Kind::Vertical(_) => (pen(MEDIUM), None),
        };
        let fill = (!self.band.is_empty()).then(|| style::tint(colour, 0.18));
        Look { fill, line, marker }
    }

    /// The upper and lower edge of each unbroken stretch of the band.
    fn band_edges(&self, view: View) -> Vec<(Vec<Point>, Vec<Point>)> {
        let ends: Vec<_> = self.band.iter().map(|&interval| view.ends(interval)).collect();
        let stretches = ends.split(Option::is_none);
        stretches.map(|stretch| stretch.iter().flatten().copied().unzip()).collect()
    }

    pub(crate) fn fill_band(&self, canvas: &mut Canvas, view: View, look: Look) {
        let Some(colour) = look.fill else { return };
        for (mut outline, back) in self.band_edges(view) {
            outline.extend(back.into_iter().rev());
            canvas.polygon(&view.area.clip_polygon(outline), colour);
        }
    }

    /// Bands are opaque, so their edges go over all of them: none can hide another.
    pub(crate) fn outline_band(&self, canvas: &mut Canvas, view: View, look: Look) {
        let pen = Pen::solid(style::tint(look.colour(), 0.35), THIN);
        for (low, high) in self.band_edges(view) {
            view.line(canvas, &low, pen);
            view.line(canvas, &high, pen);
        }
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas, view: View, look: Look) {
        const CAP: f64 = 1.8;
        let area = view.area;
        let bar_pen = Pen::solid(look.colour(), MEDIUM);
        for (low, high) in self.bars.iter().filter_map(|&interval| view.ends(interval)) {
            view.line(canvas, &[low, high], bar_pen);
            for (x, y) in [low, high].into_iter().filter(|&end| area.contains(end)) {
                canvas.line(&[(x - CAP, y), (x + CAP, y)], bar_pen);
            }
        }
        let points: Vec<Point> = match self.kind {
            Kind::Horizontal(y) => [0.0, 1.0].map(|x| area.at(x, view.y.fraction(y))).to_vec(),
            Kind::Vertical(x) => [0.0, 1.0].map(|y| area.at(view.x.fraction(x), y)).to_vec(),
            _ => self.points.iter().map(|&point| view.place(point)).collect(),
        };
        if let Some(pen) = look.line {
            view.line(canvas, &points, pen);
            // A point between two breaks has no segment, and would vanish.
            for stretch in points.split(|point| (point.0 + point.1).is_nan()) {
                if let &[point] = stretch
                    && area.contains(point)
                {
                    canvas.disc(point, pen.width, pen.colour);
                }
            }
        }
        if let Some(marker) = look.marker {
            for &point in points.iter().filter(|&&point| area.contains(point)) {
                marker.draw(canvas, point);
            }
        }
    }
}

/// Maps data to a plot area.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) area: Rect,
    pub(crate) x: Scale,
    pub(crate) y: Scale,
}

impl View {
    pub(crate) fn place(self, (x, y): Point) -> Point {
        self.area.at(self.x.fraction(x), self.y.fraction(y))
    }

    fn ends(self, (x, low, high): Interval) -> Option<(Point, Point)> {
        let (x, low, high) = (self.x.fraction(x), self.y.reach(low), self.y.reach(high));
        (!(x + low + high).is_nan()).then(|| (self.area.at(x, low), self.area.at(x, high)))
    }

    /// Draws the part of a placed line that is inside the area.
    pub(crate) fn line(self, canvas: &mut Canvas, points: &[Point], pen: Pen) {
        for piece in self.area.clip_line(points) {
            canvas.line(&piece, pen);
        }
    }
}
