//! Steps a swarm on given increments, for `benchmarks/speed/family.py` to follow CBXpy.
//!
//! Standard input has a line of `name=value` settings, the dimension, the start, and a line of
//! increments for each step. It prints the positions after each step. The objective is Rastrigin's.

use std::error::Error;
use std::io::stdin;

use tcbo_sde::{Builtin, Scheme, Setup, Start, Supplied};

fn numbers(line: &str) -> Result<Vec<f64>, Box<dyn Error>> {
    Ok(line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let lines: Vec<String> = stdin().lines().collect::<Result<_, _>>()?;
    let [settings, dim, start, steps @ ..] = &lines[..] else { return Err("too few lines".into()) };
    let mut scheme = Scheme::default();
    for (name, text) in settings.split(' ').filter_map(|setting| setting.split_once('=')) {
        scheme.set(name, text)?;
    }
    let (dim, start): (usize, _) = (dim.parse()?, numbers(start)?);
    let setup = Setup::new(dim, start.len() / dim).scheme(scheme).start(Start::given(start));
    let mut swarm = setup.swarm(&Builtin::Rastrigin(10.0), 1)?;
    for increments in steps {
        swarm.step_with(Supplied::default().increments(&numbers(increments)?))?;
        println!("{:?}", swarm.positions());
    }
    Ok(())
}
