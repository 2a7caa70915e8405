set positional-arguments

# List the recipes
default:
    @just --list --unsorted

# Rebuild every table and figure; `just reproduce quick` takes about a minute and writes under target/
reproduce *options:
    cargo run --release --bin reproduce -- "$@"

# Redraw paper-figures/ from data/results/ without simulating
figures:
    cargo run --release --bin reproduce -- --figures-only

# Recompute a random sample of the committed cells, and fail on any difference
verify *options:
    cargo run --release --bin verify -- "$@"

# Run the tests
test:
    cargo test --workspace

# Time the step and its stages on each code path
bench *filter:
    cargo bench --bench engine --features bench-stages -- "$@"
