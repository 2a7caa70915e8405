//! Draws one figure of each kind, from made-up data: `cargo run -p tcbo-plot --example gallery DIR`.

use std::f64::consts::TAU;
use std::path::PathBuf;

use libm::{cos, exp, sin};
use tcbo_plot::{Axis, Cells, Chart, Contours, Error, Figure, HeatMap, Series};

fn charts() -> Figure {
    let sizes = [75.0, 150.0, 300.0, 600.0, 900.0];
    let mut rates =
        Chart::new(Axis::log("particles N"), Axis::linear("success rate").range(0.0, 1.0))
            .title("Markers and error bars");
    for (index, (label, scale)) in [("M = 1", 150.0), ("M = ∞", 700.0)].into_iter().enumerate() {
        let points = sizes.map(|n| (n, 1.0 - exp(-n / scale)));
        let bars = points.map(|(n, rate)| (n, rate - 0.04, rate + 0.04));
        let other = points.map(|(n, rate)| (n, 0.9 * rate));
        rates = rates
            .series(Series::line_with_markers(points).error_bars(bars).label(label).colour(index))
            .series(Series::markers(other).hollow().label(format!("{label}, other")).colour(index));
    }
    let times = || (0..=200).map(|k| f64::from(k) / 20.0);
    let moments = Chart::new(Axis::linear("time t"), Axis::log("E ‖Y − v*‖ᵖ"))
        .title("Lines, bands and rules")
        .all_series([-4.0, -1.0, 2.0].into_iter().enumerate().flat_map(|(index, rate)| {
            let band = times().map(|t| (t, exp(rate * t - 0.3 * t), exp(rate * t + 0.3 * t)));
            [
                Series::line(times().map(|t| (t, exp(rate * t + sin(3.0 * t)))))
                    .band(band)
                    .label(format!("p = {}", index + 1))
                    .colour(index),
                Series::line(times().map(|t| (t, exp(rate * t)))).dashed().colour(index),
            ]
        }))
        .series(Series::vertical(7.0).dashed().label("σ²t ≤ 2 ln n"));
    Figure::grid(2, [rates, moments])
}

fn heat_maps() -> Figure {
    let map = |title: &str, edge: f64| {
        let caps = Cells::numbers(
            "truncation M",
            (0..=80).map(|i| f64::from(i) / 2.0).chain([f64::INFINITY]),
        );
        let sigmas = Cells::numbers("noise σ", (0..=80).map(|i| f64::from(i) / 20.0));
        let rate = |column: usize, row: usize| {
            let excess = row as f64 - 22.0 - edge / (column as f64 + 1.0);
            (column != 60 || row < 70).then(|| (100.0 / (1.0 + exp(excess / 2.0))).round() / 100.0)
        };
        HeatMap::new(caps, sigmas, "success rate", rate).range(0.0, 1.0).title(title)
    };
    Figure::grid(2, [map("(a) left", 400.0), map("(b) right", 100.0)])
}

fn categories() -> Figure {
    let names =
        ["ackley", "griewank", "rastrigin-2.5", "a name that goes on for rather long", "salomon"];
    let (columns, rows) = (
        Cells::categories("objective", names),
        Cells::categories("noise", ["isotropic", "anisotropic"]),
    );
    Figure::single(HeatMap::new(columns, rows, "error", |i, j| Some((i + j) as f64 * 1e-7)))
        .title("A title with <tags> & other signs, too long for one line of a narrow figure")
}

fn swarms() -> Figure {
    let rastrigin = |x: f64, y: f64| x * x + y * y + 2.5 * (2.0 - cos(TAU * x) - cos(TAU * y));
    let contours = Contours::new((-4.0, 4.0), (-4.0, 4.0), rastrigin);
    let snapshot = |time: u32| {
        let spread = 0.06 * exp(-0.3 * f64::from(time));
        let spiral =
            (0..80).map(f64::from).map(|i| (spread * i * cos(2.4 * i), spread * i * sin(2.4 * i)));
        Chart::new(Axis::linear("x₁"), Axis::linear("x₂"))
            .title(format!("t = {time}"))
            .contours(contours.clone())
            .series(Series::dots(spiral).label("particles"))
            .series(Series::markers([(0.0, 0.0)]).hollow().label("minimiser"))
    };
    Figure::grid(4, (0..8).map(snapshot))
}

fn main() -> Result<(), Error> {
    let directory = PathBuf::from(std::env::args_os().nth(1).unwrap_or("target/gallery".into()));
    charts().save(directory.join("charts"))?;
    heat_maps().save(directory.join("heat_maps"))?;
    categories().save(directory.join("categories"))?;
    swarms().save(directory.join("swarms"))
}
