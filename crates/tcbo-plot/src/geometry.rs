//! Rectangles, clipping and thinning of lines. The y axis points down the page.

pub(crate) type Point = (f64, f64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

fn between(a: Point, b: Point, t: f64) -> Point {
    (a.0 + t * (b.0 - a.0), a.1 + t * (b.1 - a.1))
}

impl Rect {
    pub(crate) fn new((left, top): Point, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub(crate) fn width(self) -> f64 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The point at these fractions of the width and height from the lower left corner.
    pub(crate) fn at(self, across: f64, up: f64) -> Point {
        (self.left + across * self.width(), self.bottom - up * self.height())
    }

    /// How far `point` is inside each side, with a hair's allowance for rounding.
    fn depths(self, (x, y): Point) -> [f64; 4] {
        [x - self.left, self.right - x, y - self.top, self.bottom - y].map(|depth| depth + 1e-6)
    }

    pub(crate) fn contains(self, point: Point) -> bool {
        self.depths(point).iter().all(|&depth| depth >= 0.0)
    }

    /// Liang–Barsky clipping. A segment with a NaN end is dropped.
    pub(crate) fn clip_segment(self, a: Point, b: Point) -> Option<[Point; 2]> {
        let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
        for (from, to) in self.depths(a).into_iter().zip(self.depths(b)) {
            if from.is_nan() || to.is_nan() || (from < 0.0 && to < 0.0) {
                return None;
            } else if from < 0.0 {
                enter = enter.max(from / (from - to));
            } else if to < 0.0 {
                leave = leave.min(from / (from - to));
            }
        }
        let end = if leave < 1.0 { between(a, b, leave) } else { b };
        (enter <= leave).then_some([between(a, b, enter), end])
    }

    /// The pieces of a line that lie inside.
    pub(crate) fn clip_line(self, line: &[Point]) -> Vec<Vec<Point>> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        let mut joined = false;
        for pair in line.windows(2) {
            let segment = self.clip_segment(pair[0], pair[1]);
            match (segment, pieces.last_mut()) {
                (Some([_, end]), Some(piece)) if joined => piece.push(end),
                (Some(ends), _) => pieces.push(ends.to_vec()),
                (None, _) => {}
            }
            joined = segment.is_some() && self.contains(pair[1]);
        }
        pieces
    }

    /// Sutherland–Hodgman clipping.
    pub(crate) fn clip_polygon(self, mut corners: Vec<Point>) -> Vec<Point> {
        for side in 0..4 {
            let mut kept = Vec::new();
            for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (from, to) = (self.depths(a)[side], self.depths(b)[side]);
                if from >= 0.0 {
                    kept.push(a);
                }
                if (from >= 0.0) != (to >= 0.0) {
                    kept.push(between(a, b, from / (from - to)));
                }
            }
            corners = kept;
        }
        corners
    }
}

/// Drops the points that move a line by less than can be seen (Ramer–Douglas–Peucker).
pub(crate) fn simplify(line: &[Point]) -> Vec<Point> {
    // Working in stretches bounds both the recursion and the method's quadratic worst case.
    const STRETCH: usize = 256;
    let mut kept: Vec<Point> = line.first().copied().into_iter().collect();
    for start in (0..line.len().saturating_sub(1)).step_by(STRETCH) {
        keep_corners(&line[start..line.len().min(start + STRETCH + 1)], &mut kept);
    }
    kept
}

fn keep_corners(line: &[Point], kept: &mut Vec<Point>) {
    const TOLERANCE: f64 = 0.08;
    let (a, b) = (line[0], line[line.len() - 1]);
    let dot = |p: Point, q: Point| (p.0 - a.0) * (q.0 - a.0) + (p.1 - a.1) * (q.1 - a.1);
    let squared_distance = |p: Point| {
        let foot = between(a, b, (dot(p, b) / dot(b, b).max(1e-12)).clamp(0.0, 1.0));
        (p.0 - foot.0) * (p.0 - foot.0) + (p.1 - foot.1) * (p.1 - foot.1)
    };
    let inner = (1..line.len() - 1).map(|i| (i, squared_distance(line[i])));
    match inner.max_by(|p, q| p.1.total_cmp(&q.1)) {
        Some((corner, distance)) if distance > TOLERANCE * TOLERANCE => {
            keep_corners(&line[..=corner], kept);
            keep_corners(&line[corner..], kept);
        }
        _ => kept.push(b),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_breaks_where_it_leaves_or_is_undefined() {
        let line = [(0., 0.), (2., 20.), (4., 0.), (5., f64::NAN), (6., 1.), (7., 1.)];
        let pieces = Rect::new((0.0, 0.0), 10.0, 10.0).clip_line(&line);
        let rounded =
            |piece: &Vec<Point>| piece.iter().map(|p| (p.0.round(), p.1.round())).collect();
        let pieces: Vec<Vec<Point>> = pieces.iter().map(rounded).collect();
        assert_eq!(pieces, [[(0., 0.), (1., 10.)], [(3., 10.), (4., 0.)], [(6., 1.), (7., 1.)]]);
    }

    #[test]
    fn simplifying_keeps_a_spike() {
        let line = [(0., 0.), (1., 0.), (2., 0.), (2., 9.), (2., 0.), (3., 0.)];
        assert_eq!(simplify(&line), [(0., 0.), (2., 0.), (2., 9.), (2., 0.), (3., 0.)]);
    }
}
