//! Every experiment. Each binary's file is a module here too, so that it is written only once.

#![allow(dead_code, unreachable_pub, reason = "each file is also the root of a binary")]

use crate::Experiment;
use crate::tables::Table;

#[path = "bin/ball_projection.rs"]
mod ball_projection;
#[path = "bin/error_decay.rs"]
mod error_decay;
#[path = "bin/figure1_phase_diagram.rs"]
pub mod figure1_phase_diagram;
#[path = "bin/laplace_principle.rs"]
mod laplace_principle;
#[path = "bin/large_radius.rs"]
mod large_radius;
#[path = "bin/mean_field_rate.rs"]
mod mean_field_rate;
#[path = "bin/moment_growth.rs"]
mod moment_growth;
#[path = "bin/protocol_sensitivity.rs"]
mod protocol_sensitivity;
#[path = "bin/script_conventions.rs"]
mod script_conventions;
#[path = "bin/strong_order.rs"]
mod strong_order;
#[path = "bin/sub_gaussian_tails.rs"]
mod sub_gaussian_tails;
#[path = "bin/swarm_portrait.rs"]
mod swarm_portrait;
#[path = "bin/table2_isotropic.rs"]
mod table2_isotropic;
#[path = "bin/table3_isotropic_hard.rs"]
mod table3_isotropic_hard;
#[path = "bin/table4_anisotropic.rs"]
mod table4_anisotropic;
#[path = "bin/table5_anisotropic_alpine.rs"]
mod table5_anisotropic_alpine;

/// The paper's Tables 2 to 5.
pub const TABLES: [Table; 4] = [
    table2_isotropic::TABLE,
    table3_isotropic_hard::TABLE,
    table4_anisotropic::TABLE,
    table5_anisotropic_alpine::TABLE,
];

/// The experiments whose work is cells, which are cached and can be split into shards. The first
/// are the tables, in order.
pub const WITH_CELLS: [Experiment; 6] = [
    table2_isotropic::EXPERIMENT,
    table3_isotropic_hard::EXPERIMENT,
    table4_anisotropic::EXPERIMENT,
    table5_anisotropic_alpine::EXPERIMENT,
    protocol_sensitivity::EXPERIMENT,
    figure1_phase_diagram::EXPERIMENT,
];

/// The short experiments, which step swarms of their own. Their claims are stored in this order.
pub const SHORT: &[Experiment] = &[
    script_conventions::EXPERIMENT,
    large_radius::EXPERIMENT,
    moment_growth::EXPERIMENT,
    sub_gaussian_tails::EXPERIMENT,
    laplace_principle::EXPERIMENT,
    error_decay::EXPERIMENT,
    mean_field_rate::EXPERIMENT,
    strong_order::EXPERIMENT,
    ball_projection::EXPERIMENT,
    swarm_portrait::EXPERIMENT,
];
