//! The members of the CBO family that have state. Each is a [`Member`].

mod batches;
mod heaviside;
mod inertia;
mod kick;
mod local;
mod memory;
mod penalty;
mod polarised;

use super::member::{Member, Site};

macro_rules! members {
    ($($name:ident::$type:ident),+ $(,)?) => {
        /// The members that a swarm's scheme has.
        #[derive(Clone, Debug, Default)]
        pub(super) struct Members {
            $(pub(super) $name: Option<$name::$type>,)+
        }

        impl Members {
            /// Follows a change of the scheme or of N.
            pub(super) fn fit(&mut self, site: &Site<'_>) {
                $(self.$name = Member::new(self.$name.take(), site);)+
            }

            #[inline]
            pub(super) fn each<'a>(&'a mut self, mut visit: impl FnMut(&'a mut dyn Member)) {
                $(if let Some(member) = &mut self.$name {
                    visit(member);
                })+
            }

            #[inline]
            pub(super) fn any(&self, holds: impl Fn(&dyn Member) -> bool) -> bool {
                $(self.$name.as_ref().is_some_and(|member| holds(member)))||+
            }
        }
    };
}

// Each hook is called in this order. So those that change the voters stand before those that need
// their tally, and inertia acts on the memory's pull but not on the kick.
members! {
    penalty::Penalty,
    memory::Memory,
    local::Local,
    heaviside::Heaviside,
    inertia::Inertia,
    kick::Kick,
}
