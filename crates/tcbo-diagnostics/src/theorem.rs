//! The explicit conditions of Theorem 3.
//!
//! The theorem bounds the squared error of the swarm's mean at time T* by C Δt + C′/N + ε, up to a
//! constant. Besides these conditions it needs A1 to A3, and an α "sufficiently large" for which it
//! gives no number. Each function refuses a parameter that is not finite, such as M = ∞, or that is
//! outside the theorem's range.
//!
//! ```
//! use tcbo_diagnostics::theorem;
//!
//! // The paper's Table 2 (λ = 1, σ = 0.3, M = 1, α = 10⁵, d = 15), for an objective with L_γ = 1.
//! assert!(!theorem::drift_dominates(1.0, 0.3, 15)?);
//! assert!(theorem::noise_floor(0.3, 1.0, 15)? > 1.0);
//! assert!(theorem::least_particles(1.0, 0.3, 1.0, 1e5, 1.0)? > 1e5);
//! # Ok::<(), tcbo_diagnostics::Error>(())
//! ```

use libm::log;

use crate::Error;
use crate::error::{require, require_non_negative, require_positive};

/// T* = log(2 W₂²(ρ₀, δ_v*) / ε) / λ, for an ε below the `initial_error` W₂²(ρ₀, δ_v*).
pub fn time_horizon(lambda: f64, initial_error: f64, epsilon: f64) -> Result<f64, Error> {
    require_positive("lambda", lambda)?;
    require_positive("the initial error", initial_error)?;
    require_positive("epsilon", epsilon)?;
    let below = format_args!("below the initial error, {initial_error}");
    require(epsilon < initial_error, "epsilon", epsilon, below)?;
    Ok((log(2.0) + log(initial_error) - log(epsilon)) / lambda)
}

/// Whether λ ≥ 2σ²d. If not, the theorem needs a [`noise_floor`] of the order of ε.
pub fn drift_dominates(lambda: f64, sigma: f64, dim: usize) -> Result<bool, Error> {
    require_positive("lambda", lambda)?;
    Ok(lambda >= 2.0 * noise_floor(sigma, 1.0, dim)?)
}

/// σ²M²d, where M is the `truncation`.
pub fn noise_floor(sigma: f64, truncation: f64, dim: usize) -> Result<f64, Error> {
    require_positive("sigma", sigma)?;
    require_positive("truncation", truncation)?;
    require(dim > 0, "the dimension", dim, "1 or more")?;
    Ok((sigma * truncation) * (sigma * truncation) * dim as f64)
}

/// ‖v_b − v*‖ + √(ε/2), which the radius R must exceed. `offset` is ‖v_b − v*‖.
pub fn least_radius(offset: f64, epsilon: f64) -> Result<f64, Error> {
    require_non_negative("the offset", offset)?;
    require_positive("epsilon", epsilon)?;
    Ok(offset + (epsilon / 2.0).sqrt())
}

/// The least whole N ≥ 16 α L_γ σ²M² / λ, with L_γ from A3.
pub fn least_particles(
    lambda: f64,
    sigma: f64,
    truncation: f64,
    alpha: f64,
    l_gamma: f64,
) -> Result<f64, Error> {
    require_positive("lambda", lambda)?;
    require_positive("alpha", alpha)?;
    require_positive("L_gamma", l_gamma)?;
    Ok((16.0 * alpha * l_gamma * noise_floor(sigma, truncation, 1)? / lambda).ceil().max(1.0))
}
