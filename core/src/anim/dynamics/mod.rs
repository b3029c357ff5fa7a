//! Particle systems and mass-spring simulation.

mod cloth;
mod emitter;
mod explicit;
mod floor;
mod forces;
mod implicit;
mod particles;
mod spring;
mod state;
mod step;

pub use cloth::Weave;
pub use emitter::Fountain;
pub use floor::Floor;
pub use particles::Particles;
pub use spring::Spring;
pub use step::{Dynamics, Integrator, dynamics_words};
