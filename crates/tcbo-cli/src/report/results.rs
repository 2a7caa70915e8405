//! `results.csv` and `curves.csv`, with all digits.

use tcbo_study::{Measure, Results, Summary};

use super::{complete, is_point, on_axes};

/// One row for each cell, with every parameter.
pub(super) fn csv(results: &Results) -> anyhow::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let names: Vec<_> = results.columns().into_iter().map(|(name, _)| name).collect();
    writer.write_record(&names)?;
    for cell in 0..results.cells() {
        let fields = names.iter().zip(results.row(cell));
        writer.write_record(fields.map(|(name, value)| inert(name, &value)))?;
    }
    Ok(writer.into_inner()?)
}

/// One row for each cell, curve and step, with the parameters that are axes.
pub(super) fn curves(results: &Results, curves: &[&Measure]) -> anyhow::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let axes = on_axes(results, 0).map(|(name, _)| name);
    writer.write_record(axes.chain(["curve", "step"]).chain(Summary::FIELDS))?;
    for cell in complete(results) {
        let axes: Vec<_> = on_axes(results, cell).map(|(name, value)| inert(name, value)).collect();
        for Measure { name, .. } in curves {
            for (step, summary) in results.curve(cell, name).iter().flatten().enumerate() {
                let place = axes.iter().cloned().chain([name.clone(), step.to_string()]);
                writer.write_record(place.chain(summary.fields().map(|x| format!("{x:?}"))))?;
            }
        }
    }
    Ok(writer.into_inner()?)
}

/// Brackets keep a spreadsheet from evaluating `-x1^2`, or reading the point `1,5` as a number.
fn inert(name: &str, value: &str) -> String {
    let is_text = name != "init-box" && value.parse::<f64>().is_err();
    if is_point(value) {
        format!("[{value}]")
    } else if is_text && value.trim_start().starts_with(['+', '-', '=', '@']) {
        format!("({value})")
    } else {
        value.to_owned()
    }
}
