//! A stepper for serde.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Stepper;
use crate::engine::archive::Archive;
use crate::parameter::{require_memory, require_size};
use crate::{CodePath, Error, Scheme, Seed};

/// A new member needs no new format: an older swarm has its parameters at their defaults.
const FORMAT: u32 = 1;

/// Missing fields have defaults, so that a swarm of another format gets as far as the check for that.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Saved {
    format: u32,
    dim: usize,
    particles: usize,
    steps: u64,
    /// The parameters that are not at their defaults, as on the command line.
    scheme: BTreeMap<String, String>,
    state: BTreeMap<String, String>,
}

impl Stepper {
    fn archive(&mut self, archive: &mut Archive) {
        archive.count("evaluations", &mut self.evaluations);
        archive.flag("weighed", &mut self.is_weighed);
        self.swarm.archive("swarm", archive);
        self.best.archive("best", archive);
        self.schedule.archive(archive);
        self.mover.archive(archive);
        self.members.each(|member| member.archive(archive));
    }

    fn load(saved: Saved) -> Result<Self, Error> {
        let Saved { format, dim, particles, steps, .. } = saved;
        if format != FORMAT {
            let remedy = format!("{FORMAT}; open it with the release of tcbo that wrote it");
            return Err(Error::invalid("the saved swarm's format", format, remedy));
        }
        let damaged = |part| Error::checkpoint(format!("of the swarm is damaged in its {part}"));
        let (mut scheme, mut archive) = (Scheme::default(), Archive::loading(saved.state));
        saved.scheme.iter().try_for_each(|(name, text)| scheme.set(name, text))?;
        require_size(dim, particles)?;
        if !archive.has("swarm.points", dim * particles) {
            return Err(damaged("swarm.points".into()));
        }
        scheme.check(dim)?;
        require_memory(scheme.bytes(dim, particles))?;

        let (path, mut rng) = (CodePath::selected()?, Seed::new(0).generator());
        let mut stepper = Self { steps, ..Self::new(&scheme, dim, particles, path, &mut rng) };
        stepper.archive(&mut archive);
        if stepper.is_weighed && !stepper.swarm.is_open {
            // The weighing rebuilds what was not saved, but reopens questions that have an answer.
            stepper.weigh();
            stepper.members.each(|member| member.archive(&mut archive));
        }
        archive.damaged.map_or(Ok(stepper), |part| Err(damaged(part)))
    }
}

/// It is a map with a `format` number, which is 1. Only whole numbers and text occur in it.
impl Serialize for Stepper {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut copy, mut archive) = (self.clone(), Archive::default());
        copy.complete_values();
        copy.archive(&mut archive);
        let changed = |name: &str| {
            let text = self.scheme.get(name)?;
            (Scheme::default().get(name)? != text).then(|| (name.to_owned(), text))
        };
        let scheme = Scheme::PARAMETERS.iter().filter_map(|row| changed(row.name)).collect();
        let (dim, particles, steps) = (self.dim(), self.particles(), self.steps);
        Saved { format: FORMAT, dim, particles, steps, scheme, state: archive.entries }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Stepper {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::load(Saved::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
