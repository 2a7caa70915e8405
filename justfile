set positional-arguments

# List the recipes
default:
    @just --list --unsorted

# Rebuild every table and figure; `just reproduce quick` takes under a minute and writes under target/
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

# Build the Python wheel and run its tests (needs Python 3.11 or later)
test-python *options:
    crates/tcbo-python/tests/run "$@"

# Run the library's tests for aarch64 under QEMU (needs Debian 12 on x86-64)
test-arm *options:
    scripts/test-arm.sh "$@"

# Time the step and its stages on each code path
bench *filter:
    cargo bench --bench engine --features bench-stages -- "$@"

# The MALLOC settings keep glibc from handing NumPy's temporaries back to the kernel at every step.

# Time the program, the family and the Python package beside CBXpy and JAX on one core (needs Python and Linux)
bench-peers:
    cargo build --release --bin tcbo
    cargo bench --no-run --bench engine --bench replay --features bench-stages
    python3 -m venv target/peers
    target/peers/bin/pip install --quiet -r benchmarks/speed/requirements.txt .
    for script in peers family variants python_front compiled; do MALLOC_TRIM_THRESHOLD_=1000000000 MALLOC_MMAP_THRESHOLD_=1000000000 target/peers/bin/python benchmarks/speed/$script.py || exit; done

# Time the paper's cells and one large swarm in turns with the last release, and compare the results (needs Python and Linux)
bench-release paths="avx512 avx2": last-release
    cargo build --release --bin tcbo
    python3 benchmarks/speed/release.py {{last_release}} {{paths}}
    python3 benchmarks/speed/large.py {{last_release}}

last_release := "target/last-release/target/release/tcbo"

[private]
last-release:
    mkdir -p target/last-release
    git archive b66caaf | tar -x -C target/last-release
    cd target/last-release && cargo build --release --locked --bin tcbo --target-dir target

# Compare the cost of the workloads, threads, sizes and formulas (needs Python)
bench-scaling:
    cargo build --release --bin tcbo
    python3 benchmarks/speed/scaling.py
    python3 benchmarks/speed/formulas.py

# Run a study as a job array on a throwaway one-node Slurm (needs root, slurm-wlm and munge)
test-slurm:
    cargo build --release --bin tcbo
    scripts/test-slurm.sh "${CARGO_TARGET_DIR:-target}/release/tcbo"

# Compare the optimiser under constraints with SLSQP, COBYQA, differential evolution and pycma (needs Python 3.11 or later)
bench-constrained *options:
    test -d target/constrained/venv || python3 -m venv target/constrained/venv
    target/constrained/venv/bin/pip install --quiet --requirement benchmarks/constrained/requirements.txt .
    OMP_NUM_THREADS=1 target/constrained/venv/bin/python benchmarks/constrained/compare.py "$@"

# Compare `tcbo minimize` with pycma, SciPy and CBXpy on COCO's bbob and on CEC 2022 (needs Python 3.11 or later)
bench-bbob *options: bbob-packages
    OMP_NUM_THREADS=1 target/bbob/venv/bin/python benchmarks/bbob/run.py --plot target/bbob/bbob.png "$@"

# The same with many workers, and with noisy values
bench-bbob-modes: bbob-packages
    OMP_NUM_THREADS=1 target/bbob/venv/bin/python benchmarks/bbob/workers.py
    OMP_NUM_THREADS=1 target/bbob/venv/bin/python benchmarks/bbob/noise.py

[private]
bbob-packages:
    test -d target/bbob/venv || python3 -m venv target/bbob/venv
    target/bbob/venv/bin/pip install --quiet --requirement benchmarks/bbob/requirements.txt .
