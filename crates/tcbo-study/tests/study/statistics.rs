use tcbo_study::{fisher_exact, wilson_interval};

#[test]
fn wilsons_ends_are_where_the_score_is_1_96() {
    for (successes, runs) in [(1, 2), (3, 10), (978, 1000)] {
        let (low, high) = wilson_interval(successes, runs);
        let (k, n) = (successes as f64, runs as f64);
        let score = |p: f64| (k - n * p) / (n * p * (1.0 - p)).sqrt();
        assert!((score(low) - 1.959_964).abs() < 1e-6 && (score(high) + 1.959_964).abs() < 1e-6);
    }
    assert_eq!(wilson_interval(0, 0), (0.0, 1.0));
    assert_eq!((wilson_interval(0, 7).0, wilson_interval(7, 7).1), (0.0, 1.0));
}

#[test]
fn fishers_test_equals_counting_tables_in_whole_numbers() {
    let choose = |n: u64, k: u64| (0..k).fold(1, |ways, i| ways * n.saturating_sub(i) / (i + 1));
    for (m, n) in [(0, 0), (0, 3), (1, 1), (4, 4), (7, 12), (20, 5), (20, 20)] {
        for (a, b) in (0..=m).flat_map(|a| (0..=n).map(move |b| (a, b))) {
            let ways = |k: u64| choose(m, k) * choose(n, a + b - k);
            let as_rare: u64 = (0..=a + b).map(ways).filter(|&w| w <= ways(a)).sum();
            let exact = as_rare as f64 / choose(m + n, a + b) as f64;
            let found = fisher_exact((a, m), (b, n));
            assert!((found / exact - 1.0).abs() < 1e-12, "{a}/{m}, {b}/{n}: {found}, not {exact}");
        }
    }
}

#[test]
fn fishers_test_takes_large_counts() {
    assert_eq!(fisher_exact((500, 1000), (500, 1000)), 1.0);
    assert_eq!(fisher_exact((0, 1000), (1000, 1000)), 0.0);
}
