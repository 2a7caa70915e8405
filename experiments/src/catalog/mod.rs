//! Every experiment, in one file each. The binary of the same name only starts it.

pub mod anisotropic_moments;
pub mod ball_projection;
pub mod cap_scaling;
pub mod error_decay;
pub mod figure1_as_printed;
pub mod figure1_phase_diagram;
pub mod laplace_principle;
pub mod large_radius;
pub mod main_theorem;
pub mod mean_field_rate;
pub mod moment_growth;
pub mod other_papers;
pub mod protocol_sensitivity;
pub mod script_conventions;
pub mod sphere_benchmark;
pub mod strong_order;
pub mod sub_gaussian_tails;
pub mod swarm_portrait;
pub mod table2_isotropic;
pub mod table3_isotropic_hard;
pub mod table4_anisotropic;
pub mod table5_anisotropic_alpine;
pub mod table_baselines;
pub mod truncation_across_family;
pub mod tuned_comparison;

use crate::Experiment;
use crate::tables::Table;
use crate::theory::Section;

/// The paper's Tables 2 to 5.
pub const TABLES: [Table; 4] = [
    table2_isotropic::TABLE,
    table3_isotropic_hard::TABLE,
    table4_anisotropic::TABLE,
    table5_anisotropic_alpine::TABLE,
];

/// The experiments whose work is cells, which are cached and can be split into shards. The first
/// are the tables, in order.
pub const WITH_CELLS: [Experiment; 11] = [
    table2_isotropic::EXPERIMENT,
    table3_isotropic_hard::EXPERIMENT,
    table4_anisotropic::EXPERIMENT,
    table5_anisotropic_alpine::EXPERIMENT,
    protocol_sensitivity::EXPERIMENT,
    table_baselines::EXPERIMENT,
    tuned_comparison::EXPERIMENT,
    cap_scaling::EXPERIMENT,
    truncation_across_family::EXPERIMENT,
    figure1_as_printed::EXPERIMENT,
    figure1_phase_diagram::EXPERIMENT,
];

/// The experiments on the paper's theory.
pub const THEORY: Section = Section {
    title: "The theory, measured",
    introduction: "\
        The paper plots none of its theory; these experiments measure it. Each claim allows a range: one \
        side of a bound, or a predicted value with a tolerance for the bias of finite Δt, N and α. It \
        **holds** if the measurement's 99% interval lies inside that range, is **violated** if the interval \
        lies outside it, and is **inconclusive** otherwise. A claim that holds does so in the set-up \
        given, which proves nothing about others. In the figures, bars and bands are 99% intervals, a \
        hollow marker is an estimate that a heavy tail or a few samples make unreliable, and a sky-blue \
        cross is a control. Unless a section says otherwise, the noise is isotropic, v\\* = 0, and r is a particle's distance to v\\*.",
    experiments: &[
        main_theorem::EXPERIMENT,
        moment_growth::EXPERIMENT,
        sub_gaussian_tails::EXPERIMENT,
        anisotropic_moments::EXPERIMENT,
        laplace_principle::EXPERIMENT,
        error_decay::EXPERIMENT,
        mean_field_rate::EXPERIMENT,
        strong_order::EXPERIMENT,
        ball_projection::EXPERIMENT,
        swarm_portrait::EXPERIMENT,
    ],
};

/// The short experiments, which step swarms of their own. Their claims are stored in this order.
pub fn short() -> impl Iterator<Item = Experiment> {
    [
        script_conventions::EXPERIMENT,
        large_radius::EXPERIMENT,
        sphere_benchmark::EXPERIMENT,
        other_papers::EXPERIMENT,
    ]
    .into_iter()
    .chain(THEORY.experiments.iter().copied())
}
