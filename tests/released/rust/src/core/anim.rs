use trilume::*;

use crate::outside::*;

// anim::Animation
kept! { fn f<'long: 'a, 'a>(a: anim::Animation<'long>) -> anim::Animation<'a> { a } }
kept! { fn f<'a>(a: &anim::Animation<'a>) -> &'a str { anim::Animation::<'a>::name(a) } }
kept! { fn f<'a, R: Real>(a: &anim::Animation<'a>) -> R { anim::Animation::<'a>::duration::<R>(a) } }
kept! { fn f<'a, R: Real>(a: &anim::Animation<'a>, b: R) -> R { anim::Animation::<'a>::looped::<R>(a, b) } }
implements! { anim::Animation<'a>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::Puppet
kept! { fn f<'long: 'a, 'a, R: Real>(a: anim::Puppet<'long, R>) -> anim::Puppet<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &anim::Rig<'_>) -> usize { anim::Puppet::<'a, R>::words(a) } }
kept! { fn f<'a, R: Real>(a: &'a anim::Rig<'a>, b: &'a mut [u32]) -> Result<anim::Puppet<'a, R>, Error> { anim::Puppet::<'a, R>::new(a, b) } }
kept! { fn f<'a, R: Real>(a: &mut anim::Puppet<'a, R>) { anim::Puppet::<'a, R>::rest(a) } }
kept! { fn f<'a, R: Real>(a: &mut anim::Puppet<'a, R>, b: &anim::Animation<'_>, c: R) { anim::Puppet::<'a, R>::play(a, b, c) } }
kept! { fn f<'a, R: Real>(a: &anim::Puppet<'a, R>, b: usize) -> Option<anim::Pose<R>> { anim::Puppet::<'a, R>::pose(a, b) } }
kept! { fn f<'a, R: Real>(a: &mut anim::Puppet<'a, R>, b: usize, c: anim::Pose<R>) -> Result<(), Error> { anim::Puppet::<'a, R>::set_pose(a, b, c) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this mut anim::Puppet<'a, R>) -> &'this mut [R] { anim::Puppet::<'a, R>::weights(a) } }
kept! { fn f<'a, R: Real>(a: &mut anim::Puppet<'a, R>, b: usize) -> Option<Mat4<R>> { anim::Puppet::<'a, R>::place(a, b) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this mut anim::Puppet<'a, R>, b: anim::Skinning) -> Result<BakedModel<'this>, Error> { anim::Puppet::<'a, R>::model(a, b) } }
implements! { anim::Puppet<'a, R>: Send, Sync, fmt::Debug }

// anim::Rig
kept! { fn f<'long: 'a, 'a>(a: anim::Rig<'long>) -> anim::Rig<'a> { a } }
kept! { fn f<'a>(a: &'a [u8]) -> Result<anim::Rig<'a>, Error> { anim::Rig::<'a>::open(a) } }
kept! { fn f<'this, 'a>(a: &'this anim::Rig<'a>) -> &'this BakedModel<'a> { anim::Rig::<'a>::model(a) } }
kept! { fn f<'a>(a: &anim::Rig<'a>) -> impl ExactSizeIterator<Item = anim::Animation<'a>> + Clone + use<'a> { anim::Rig::<'a>::animations(a) } }
kept! { fn f<'a>(a: &anim::Rig<'a>, b: &str) -> Option<anim::Animation<'a>> { anim::Rig::<'a>::animation(a, b) } }
kept! { fn f<'a>(a: &anim::Rig<'a>, b: &str) -> Option<usize> { anim::Rig::<'a>::node(a, b) } }
implements! { anim::Rig<'a>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::Bone
kept! { fn f<R>(a: anim::Bone<R>) -> anim::Bone<R> { a } }
kept! { fn f<R: Real>(a: &Mat4<R>, b: anim::Skinning) -> Result<anim::Bone<R>, Error> { anim::Bone::<R>::new(a, b) } }
implements! { anim::Bone<R>: Clone, Copy, Send, Sync, bytemuck::Pod, bytemuck::Zeroable, fmt::Debug }

// anim::Skinning
kept! { fn f(a: anim::Skinning) -> anim::Skinning { a } }
kept! { fn f() -> anim::Skinning { anim::Skinning::Linear } }
kept! { fn f() -> anim::Skinning { anim::Skinning::DualQuaternion } }
implements! { anim::Skinning: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// anim::Dynamics
kept! { fn f<'long: 'a, 'a, R>(a: anim::Dynamics<'long, R>) -> anim::Dynamics<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: anim::Integrator) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::new(a) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: Vec3<R>) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_gravity(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: R) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_drag(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: Vec3<R>) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_wind(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: &'a [anim::Spring<R>]) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_springs(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: anim::Floor<R>) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_floor(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: usize) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_substeps(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Dynamics<'a, R>, b: usize) -> anim::Dynamics<'a, R> { anim::Dynamics::<'a, R>::with_iterations(a, b) } }
kept! { fn f<'a, R: Real>(a: &anim::Dynamics<'a, R>, b: &mut anim::Particles<'_, R>, c: R, d: &mut [u32]) -> Result<(), Error> { anim::Dynamics::<'a, R>::step(a, b, c, d) } }
implements! { anim::Dynamics<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::Floor
kept! { fn f<R>(a: anim::Floor<R>) -> anim::Floor<R> { a } }
kept! { const fn f<R: Real>(a: R) -> anim::Floor<R> { anim::Floor::<R>::new(a) } }
kept! { const fn f<R: Real>(a: anim::Floor<R>, b: R) -> anim::Floor<R> { anim::Floor::<R>::with_bounce(a, b) } }
kept! { const fn f<R: Real>(a: anim::Floor<R>, b: R) -> anim::Floor<R> { anim::Floor::<R>::with_friction(a, b) } }
implements! { anim::Floor<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Floor<Fixed>: Eq }

// anim::Fountain
kept! { fn f<R>(a: anim::Fountain<R>) -> anim::Fountain<R> { a } }
kept! { const fn f<R: Real>(a: Vec3<R>, b: Vec3<R>) -> anim::Fountain<R> { anim::Fountain::<R>::new(a, b) } }
kept! { const fn f<R: Real>(a: anim::Fountain<R>, b: R) -> anim::Fountain<R> { anim::Fountain::<R>::with_spread(a, b) } }
kept! { const fn f<R: Real>(a: anim::Fountain<R>, b: u32) -> anim::Fountain<R> { anim::Fountain::<R>::with_seed(a, b) } }
kept! { fn f<R: Real>(a: &anim::Fountain<R>, b: &mut anim::Particles<'_, R>, c: ops::Range<u32>) -> Result<(), Error> { anim::Fountain::<R>::launch(a, b, c) } }
implements! { anim::Fountain<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Fountain<Fixed>: Eq }

// anim::Integrator
kept! { fn f(a: anim::Integrator) -> anim::Integrator { a } }
kept! { fn f() -> anim::Integrator { anim::Integrator::ExplicitEuler } }
kept! { fn f() -> anim::Integrator { anim::Integrator::SemiImplicitEuler } }
kept! { fn f() -> anim::Integrator { anim::Integrator::ImplicitEuler } }
kept! { fn f() -> anim::Integrator { anim::Integrator::Midpoint } }
kept! { fn f() -> anim::Integrator { anim::Integrator::Rk4 } }
implements! { anim::Integrator: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// anim::Particles
kept! { fn f<'long: 'a, 'a, R>(a: anim::Particles<'long, R>) -> anim::Particles<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &'a mut [[R; 3]], b: &'a mut [[R; 3]]) -> anim::Particles<'a, R> { anim::Particles::<'a, R>::new(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Particles<'a, R>, b: &'a [R]) -> anim::Particles<'a, R> { anim::Particles::<'a, R>::with_masses(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Particles<'a, R>, b: &'a [u32]) -> anim::Particles<'a, R> { anim::Particles::<'a, R>::with_pinned(a, b) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this anim::Particles<'a, R>) -> &'this [[R; 3]] { anim::Particles::<'a, R>::positions(a) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this mut anim::Particles<'a, R>) -> &'this mut [[R; 3]] { anim::Particles::<'a, R>::positions_mut(a) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this anim::Particles<'a, R>) -> &'this [[R; 3]] { anim::Particles::<'a, R>::velocities(a) } }
kept! { fn f<'this, 'a, R: Real>(a: &'this mut anim::Particles<'a, R>) -> &'this mut [[R; 3]] { anim::Particles::<'a, R>::velocities_mut(a) } }
implements! { anim::Particles<'a, R>: Send, Sync, fmt::Debug }

// anim::Spring
kept! { fn f<R>(a: anim::Spring<R>) -> anim::Spring<R> { a } }
kept! { fn f<R>(a: anim::Spring<R>) -> [u32; 2] { let anim::Spring { ends: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Spring<R>) -> R { let anim::Spring { rest_length: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Spring<R>) -> R { let anim::Spring { stiffness: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Spring<R>) -> R { let anim::Spring { damping: b, .. } = a; b } }
kept! { const fn f<R: Real>(a: [u32; 2], b: R, c: R) -> anim::Spring<R> { anim::Spring::<R>::new(a, b, c) } }
kept! { const fn f<R: Real>(a: anim::Spring<R>, b: R) -> anim::Spring<R> { anim::Spring::<R>::with_damping(a, b) } }
implements! { anim::Spring<R>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Spring<Fixed>: Eq }

// anim::Weave
kept! { fn f<R>(a: anim::Weave<R>) -> anim::Weave<R> { a } }
kept! { const fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: usize) -> anim::Weave<R> { anim::Weave::<R>::rope(a, b, c) } }
kept! { const fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: Vec3<R>, d: [usize; 2]) -> anim::Weave<R> { anim::Weave::<R>::cloth(a, b, c, d) } }
kept! { const fn f<R: Real>(a: anim::Weave<R>, b: R) -> anim::Weave<R> { anim::Weave::<R>::with_stiffness(a, b) } }
kept! { const fn f<R: Real>(a: anim::Weave<R>, b: R) -> anim::Weave<R> { anim::Weave::<R>::with_shear(a, b) } }
kept! { const fn f<R: Real>(a: anim::Weave<R>, b: R) -> anim::Weave<R> { anim::Weave::<R>::with_bend(a, b) } }
kept! { const fn f<R: Real>(a: anim::Weave<R>, b: R) -> anim::Weave<R> { anim::Weave::<R>::with_damping(a, b) } }
kept! { const fn f<R: Real>(a: &anim::Weave<R>) -> usize { anim::Weave::<R>::particle_count(a) } }
kept! { const fn f<R: Real>(a: &anim::Weave<R>) -> usize { anim::Weave::<R>::spring_count(a) } }
kept! { const fn f<R: Real>(a: &anim::Weave<R>) -> usize { anim::Weave::<R>::line_count(a) } }
kept! { const fn f<R: Real>(a: &anim::Weave<R>) -> usize { anim::Weave::<R>::triangle_count(a) } }
kept! { fn f<R: Real>(a: &anim::Weave<R>, b: &mut [[R; 3]]) -> Result<(), Error> { anim::Weave::<R>::write_positions(a, b) } }
kept! { fn f<R: Real>(a: &anim::Weave<R>, b: &mut [anim::Spring<R>]) -> Result<(), Error> { anim::Weave::<R>::write_springs(a, b) } }
kept! { fn f<R: Real, I: TryFrom<usize>>(a: &anim::Weave<R>, b: &mut [[I; 2]]) -> Result<(), Error> { anim::Weave::<R>::write_lines::<I>(a, b) } }
kept! { fn f<R: Real, I: TryFrom<usize>>(a: &anim::Weave<R>, b: &mut [[I; 3]]) -> Result<(), Error> { anim::Weave::<R>::write_triangles::<I>(a, b) } }
kept! { fn f<R: Real>(a: &anim::Weave<R>, b: &[[R; 3]], c: &mut [[R; 3]]) -> Result<(), Error> { anim::Weave::<R>::write_normals(a, b, c) } }
implements! { anim::Weave<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Weave<Fixed>: Eq }

// anim::dynamics_words
kept! { const fn f<R: Real>(a: usize, b: usize, c: anim::Integrator) -> usize { anim::dynamics_words::<R>(a, b, c) } }

// anim::Chain
kept! { fn f<'long: 'a, 'a, R: Real>(a: anim::Chain<'long, R>) -> anim::Chain<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &'a [anim::Joint<R>]) -> Result<anim::Chain<'a, R>, Error> { anim::Chain::<'a, R>::new(a) } }
kept! { fn f<'a, R: Real>(a: anim::Chain<'a, R>, b: Vec3<R>) -> anim::Chain<'a, R> { anim::Chain::<'a, R>::with_root(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Chain<'a, R>, b: R) -> anim::Chain<'a, R> { anim::Chain::<'a, R>::with_tolerance(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Chain<'a, R>, b: usize) -> anim::Chain<'a, R> { anim::Chain::<'a, R>::with_iterations(a, b) } }
kept! { fn f<'a, R: Real>(a: anim::Chain<'a, R>, b: usize) -> anim::Chain<'a, R> { anim::Chain::<'a, R>::with_restarts(a, b) } }
kept! { fn f<'a, R: Real>(a: &anim::Chain<'a, R>, b: Vec3<R>, c: &mut [R], d: &mut [u32]) -> Result<anim::Reach<R>, Error> { anim::Chain::<'a, R>::solve(a, b, c, d) } }
kept! { fn f<'a, R: Real>(a: &anim::Chain<'a, R>, b: &[R]) -> Result<Vec3<R>, Error> { anim::Chain::<'a, R>::tip(a, b) } }
kept! { fn f<'a, R: Real>(a: &anim::Chain<'a, R>, b: &[R], c: &mut [Mat4<R>]) -> Result<(), Error> { anim::Chain::<'a, R>::write_transforms(a, b, c) } }
implements! { anim::Chain<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::Joint
kept! { fn f<R>(a: anim::Joint<R>) -> anim::Joint<R> { a } }
kept! { const fn f<R: Real>(a: Vec3<R>, b: Vec3<R>) -> anim::Joint<R> { anim::Joint::<R>::new(a, b) } }
kept! { const fn f<R: Real>(a: anim::Joint<R>, b: R, c: R) -> anim::Joint<R> { anim::Joint::<R>::with_limits(a, b, c) } }
implements! { anim::Joint<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Joint<Fixed>: Eq }

// anim::Limb
kept! { fn f<R>(a: anim::Limb<R>) -> anim::Limb<R> { a } }
kept! { fn f<R>(a: anim::Limb<R>) -> Vec3<R> { let anim::Limb { joint: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Limb<R>) -> Vec3<R> { let anim::Limb { tip: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Limb<R>) -> Quat<R> { let anim::Limb { upper_turn: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Limb<R>) -> Quat<R> { let anim::Limb { lower_turn: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Limb<R>) -> bool { let anim::Limb { reached: b, .. } = a; b } }
implements! { anim::Limb<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Limb<Fixed>: Eq }

// anim::Reach
kept! { fn f<R>(a: anim::Reach<R>) -> anim::Reach<R> { a } }
kept! { fn f<R>(a: anim::Reach<R>) -> bool { let anim::Reach { reached: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Reach<R>) -> R { let anim::Reach { distance: b, .. } = a; b } }
kept! { fn f<R>(a: anim::Reach<R>) -> usize { let anim::Reach { iterations: b, .. } = a; b } }
implements! { anim::Reach<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Reach<Fixed>: Eq }

// anim::chain_words
kept! { const fn f<R: Real>(a: usize) -> usize { anim::chain_words::<R>(a) } }

// anim::solve_limb
kept! { fn f<R: Real>(a: [Vec3<R>; 3], b: Vec3<R>, c: Vec3<R>) -> Result<anim::Limb<R>, Error> { anim::solve_limb::<R>(a, b, c) } }

// anim::MAX_ITERATIONS
kept! { const fn f() -> usize { anim::MAX_ITERATIONS } }

// anim::Pose
kept! { fn f<R>(a: anim::Pose<R>) -> anim::Pose<R> { a } }
kept! { fn f<R>(a: Vec3<R>, b: Quat<R>, c: Vec3<R>) -> anim::Pose<R> { anim::Pose { translation: a, rotation: b, scale: c } } }
kept! { const fn f<R: Real>() -> anim::Pose<R> { anim::Pose::<R>::IDENTITY } }
kept! { fn f<R: Real>(a: &anim::Pose<R>, b: &anim::Pose<R>, c: R) -> anim::Pose<R> { anim::Pose::<R>::lerp(a, b, c) } }
kept! { fn f<R: Real>(a: &anim::Pose<R>) -> Mat4<R> { anim::Pose::<R>::matrix(a) } }
implements! { anim::Pose<R>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }
implements! { anim::Pose<Fixed>: Eq }

// anim::Skeleton
kept! { fn f<'long: 'a, 'a>(a: anim::Skeleton<'long>) -> anim::Skeleton<'a> { a } }
kept! { fn f<'a>(a: &'a [Option<u16>]) -> Result<anim::Skeleton<'a>, Error> { anim::Skeleton::<'a>::new(a) } }
kept! { fn f<'a, R: Real>(a: &anim::Skeleton<'a>, b: &[anim::Pose<R>], c: &mut [Mat4<R>]) -> Result<(), Error> { anim::Skeleton::<'a>::place::<R>(a, b, c) } }
implements! { anim::Skeleton<'a>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::Skin
kept! { fn f<'long: 'a, 'a, R>(a: anim::Skin<'long, R>) -> anim::Skin<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &'a [[u16; 4]], b: &'a [[R; 4]]) -> Result<anim::Skin<'a, R>, Error> { anim::Skin::<'a, R>::new(a, b) } }
kept! { fn f<'a, R: Real>(a: &anim::Skin<'a, R>, b: &[anim::Bone<R>], c: &mut [[R; 3]], d: &mut [[R; 3]]) -> Result<(), Error> { anim::Skin::<'a, R>::apply(a, b, c, d) } }
implements! { anim::Skin<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// anim::add_blend_shape
kept! { fn f<R: Real>(a: &mut [[R; 3]], b: &[[R; 3]], c: R) -> Result<(), Error> { anim::add_blend_shape::<R>(a, b, c) } }

// anim::Interpolation
kept! { fn f(a: anim::Interpolation) -> anim::Interpolation { a } }
kept! { fn f() -> anim::Interpolation { anim::Interpolation::Step } }
kept! { fn f() -> anim::Interpolation { anim::Interpolation::Linear } }
kept! { fn f() -> anim::Interpolation { anim::Interpolation::Cubic } }
implements! { anim::Interpolation: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// anim::Keyframe
kept! { fn f<R, T: anim::Keyframe<R>>(a: T) -> impl Sized { a } }
implements! { R: anim::Keyframe<R> }
implements! { Vec3<R>: anim::Keyframe<R> }
implements! { Quat<R>: anim::Keyframe<R> }

// anim::Track
kept! { fn f<'long: 'a, 'a, R, V>(a: anim::Track<'long, R, V>) -> anim::Track<'a, R, V> { a } }
kept! { fn f<'a, R: Real, V: anim::Keyframe<R>>(a: &'a [R], b: &'a [V], c: anim::Interpolation) -> Result<anim::Track<'a, R, V>, Error> { anim::Track::<'a, R, V>::new(a, b, c) } }
kept! { fn f<'a, R: Real, V: anim::Keyframe<R>>(a: &anim::Track<'a, R, V>, b: R) -> V { anim::Track::<'a, R, V>::at(a, b) } }
implements! { anim::Track<'a, R, Vec3<R>>: Clone, Copy, Send, Sync, fmt::Debug }
