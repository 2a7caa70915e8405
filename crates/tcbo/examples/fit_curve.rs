//! Fits a damped oscillation to data. The frequency gives the misfit many local minima.

fn model(parameters: &[f64], t: f64) -> f64 {
    let [amplitude, decay, frequency] = [parameters[0], parameters[1], parameters[2]];
    amplitude * (-decay * t).exp() * (frequency * t).cos()
}

fn main() -> Result<(), tcbo::Error> {
    let times = (0..100).map(|i| 0.05 * f64::from(i));
    let data: Vec<(f64, f64)> = times.map(|t| (t, model(&[250.0, 0.3, 17.0], t))).collect();

    let misfit = |p: &[f64]| data.iter().map(|&(t, y)| (model(p, t) - y).powi(2)).sum();
    let best = tcbo::minimize(misfit, &[(0.0, 1000.0), (0.001, 0.5), (5.0, 30.0)])?;

    println!("{:.6?} after {} evaluations ({})", best.x, best.evaluations, best.stop);
    Ok(())
}
