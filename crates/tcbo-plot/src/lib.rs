//! The chart kinds of tcbo, in one journal style, saved as SVG, PDF and PNG.
//!
//! A [`Figure`] is a grid of panels. A panel is a [`Chart`] of [`Series`] on two [`Axis`]es, or a
//! [`HeatMap`] over two lists of [`Cells`]. The font is embedded and nothing depends on the clock,
//! so equal figures give equal bytes. A [`Film`] animates swarms, as a GIF.
//!
//! ```
//! use tcbo_plot::{Axis, Chart, Figure, Format, Series};
//!
//! let measured = [(100.0, 0.011), (400.0, 0.0024), (1600.0, 0.00064)];
//! let predicted = measured.map(|(n, _)| (n, 1.0 / n));
//! let chart = Chart::new(Axis::log("particles N"), Axis::log("error"))
//!     .series(Series::markers(measured).label("measured").colour(0))
//!     .series(Series::line(predicted).label("1/N").colour(0).dashed());
//!
//! // `figure.save("rate")` would write rate.svg, rate.pdf and rate.png.
//! let figure = Figure::single(chart);
//! assert!(figure.render(Format::Svg)?.starts_with(b"<svg"));
//! # Ok::<(), tcbo_plot::Error>(())
//! ```
//!
//! Labels are plain Unicode: write `σ²`, `W₂` or `M = ∞`. The font is DejaVu Sans, and
//! [`Figure::missing_characters`] lists what it cannot show.

mod animation;
mod axis;
mod canvas;
mod chart;
mod contours;
mod error;
mod export;
mod figure;
mod film;
mod frame;
mod geometry;
mod heat_map;
mod legend;
mod series;
mod style;
mod text;
mod ticks;

pub use axis::Axis;
pub use chart::Chart;
pub use contours::Contours;
pub use error::Error;
pub use export::Format;
pub use figure::{Figure, Panel};
pub use film::{Film, Take};
pub use heat_map::{Cells, HeatMap};
pub use series::Series;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
