//! Collects shapes in page coordinates, then draws them with plotters once the page size is known.

use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Error;
use crate::geometry::{Point, Rect, simplify};
use crate::style::{Colour, INK, PAPER, THIN};
use crate::text::Block;

/// plotters has whole-number coordinates, so it draws in tenths of a point.
const UNITS_PER_POINT: f64 = 10.0;
/// plotters divides a font size by this on its way into the SVG.
const FONT_SCALE: f64 = 1.24;
/// An SVG viewer may lack the first; the second has nearly the same widths.
const FONT_FAMILY: &str = "DejaVu Sans,Verdana,sans-serif";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pen {
    pub(crate) colour: Colour,
    pub(crate) width: f64,
    pub(crate) dashed: bool,
}

impl Pen {
    pub(crate) const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    fn style(self) -> ShapeStyle {
        self.colour.stroke_width(units(self.width) as u32)
    }
}

/// Which part of a block of text lies at its anchor.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

enum Shape {
    Line(Vec<Point>, Pen),
    Polygon(Vec<Point>, Colour),
    Rect(Rect, Colour),
    Circle(Point, f64, ShapeStyle),
    Text { line: String, size: f64, at: Point, align: Align, upright: bool },
}

#[derive(Default)]
pub(crate) struct Canvas(Vec<Shape>);

impl Canvas {
    pub(crate) fn line(&mut self, points: &[Point], pen: Pen) {
        self.0.push(Shape::Line(simplify(points), pen));
    }

    pub(crate) fn polygon(&mut self, corners: &[Point], colour: Colour) {
        if corners.len() >= 3 {
            self.0.push(Shape::Polygon(simplify(corners), colour));
        }
    }

    pub(crate) fn rect(&mut self, rect: Rect, colour: Colour) {
        self.0.push(Shape::Rect(rect, colour));
    }

    pub(crate) fn outline(&mut self, rect: Rect) {
        let path = [(0.5, 0.), (1., 0.), (1., 1.), (0., 1.), (0., 0.), (0.6, 0.)];
        self.line(&path.map(|(x, y)| rect.at(x, y)), Pen::solid(INK, THIN));
    }

    pub(crate) fn disc(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.0.push(Shape::Circle(centre, radius, colour.filled()));
    }

    pub(crate) fn ring(&mut self, centre: Point, radius: f64, pen: Pen) {
        self.0.push(Shape::Circle(centre, radius, pen.style()));
    }

    /// Writes a block below `top`.
    pub(crate) fn text(&mut self, block: &Block, (x, top): Point, align: Align) {
        self.lines(block, align, true, |offset| (x, top + offset));
    }

    /// Writes a block that reads upwards, to the right of `left`.
    pub(crate) fn turned_text(&mut self, block: &Block, (left, y): Point, align: Align) {
        self.lines(block, align, false, |offset| (left + offset, y));
    }

    fn lines(&mut self, block: &Block, align: Align, upright: bool, place: impl Fn(f64) -> Point) {
        // The inset centres a digit in its line.
        const INSET: f64 = 0.22;
        for (row, line) in block.lines.iter().cloned().enumerate() {
            let size = block.size;
            let at = place(row as f64 * block.line_height() + INSET * size);
            self.0.push(Shape::Text { line, size, at, align, upright });
        }
    }

    pub(crate) fn to_svg(&self, width: f64, height: f64) -> Result<String, Error> {
        let size = (units(width) as u32, units(height) as u32);
        let mut svg = String::new();
        {
            let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            page.fill(&PAPER).map_err(Error::render)?;
            for shape in &self.0 {
                shape.draw(&page)?;
            }
            page.present().map_err(Error::render)?;
        }
        // Give the page its physical size, keep seams from between cells, and drop the attributes
        // that restate a default. Quotes and brackets in text are escaped, so no label can match.
        let in_units = format!(r#"width="{}" height="{}""#, size.0, size.1);
        let in_points = format!(r#"width="{width}pt" height="{height}pt" stroke-linejoin="round""#);
        Ok(svg
            .replacen(&in_units, &in_points, 1)
            .replace("<rect ", r#"<rect shape-rendering="crispEdges" "#)
            .replace(r#" opacity="1""#, "")
            .replace(r#" stroke="none" stroke-width="1""#, "")
            .replace(r#" stroke="none""#, ""))
    }
}

fn units(length: f64) -> i32 {
    (length * UNITS_PER_POINT).round() as i32
}

impl Shape {
    fn draw(&self, page: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Result<(), Error> {
        let point = |&(x, y): &Point| (units(x), units(y));
        let path = |points: &[Point]| points.iter().map(point).collect::<Vec<_>>();
        match self {
            Self::Line(points, pen) => {
                let style = pen.style();
                if pen.dashed {
                    page.draw(&DashedPathElement::new(path(points), units(4.0), units(2.5), style))
                } else {
                    page.draw(&PathElement::new(path(points), style))
                }
            }
            Self::Polygon(corners, colour) => page.draw(&Polygon::new(path(corners), colour)),
            Self::Rect(rect, colour) => {
                let corners = [point(&(rect.left, rect.top)), point(&(rect.right, rect.bottom))];
                page.draw(&Rectangle::new(corners, colour.filled()))
            }
            Self::Circle(centre, radius, style) => {
                page.draw(&Circle::new(point(centre), units(*radius), *style))
            }
            Self::Text { line, size, at, align, upright } => {
                let side = match align {
                    Align::Start => HPos::Left,
                    Align::Middle => HPos::Center,
                    Align::End => HPos::Right,
                };
                let turn = if *upright { FontTransform::None } else { FontTransform::Rotate270 };
                let font = (FONT_FAMILY, size * UNITS_PER_POINT * FONT_SCALE).into_font();
                let style = font.transform(turn).color(&INK).pos(Pos::new(side, VPos::Top));
                page.draw_text(line, &style, point(at))
            }
        }
        .map_err(Error::render)
    }
}
