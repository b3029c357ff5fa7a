//! Solving the radiosity equation by Gauss-Seidel iteration (Goral et al., "Modeling the
//! Interaction of Light Between Diffuse Surfaces", 1984).

use glam::Vec3;

use super::form_factors::Visibility;
use super::patch::Patch;

/// Well below a step of an 8-bit colour, even near black.
const TOLERANCE: f32 = 1e-4;
/// Even the whitest room has converged by then.
const MAX_SWEEPS: usize = 200;

/// The light that arrives at each patch, where 1 makes a white one white. Each patch in turn
/// gathers what the others reflect so far.
pub(super) fn gauss_seidel(patches: &[Patch], visibilities: &[Visibility]) -> Vec<Vec3> {
    let mut irradiance = vec![Vec3::ZERO; patches.len()];
    let mut reflected = irradiance.clone();
    for _ in 0..MAX_SWEEPS {
        let mut has_converged = true;
        for (index, visibility) in visibilities.iter().enumerate() {
            let seen: Vec3 = visibility.hits.iter().map(|&hit| reflected[hit as usize]).sum();
            let light = visibility.direct + seen * visibility.form_factor_per_hit;
            let change = (light - irradiance[index]).max_element();
            has_converged &= change <= TOLERANCE * light.max_element().max(1.0);
            (irradiance[index], reflected[index]) = (light, light * patches[index].reflectance);
        }
        if has_converged {
            break;
        }
    }
    irradiance
}
