use trilume::*;

use crate::outside::*;

// Alpha
kept! { fn f(a: Alpha) -> Alpha { a } }
kept! { fn f() -> Alpha { Alpha::Opaque } }
kept! { fn f(a: u8) -> Alpha { Alpha::Cutout { threshold: a } } }
kept! { fn f() -> Alpha { Alpha::Blend } }
kept! { fn f() -> Alpha { Alpha::Add } }
implements! { Alpha: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// BakedModel
kept! { fn f<'long: 'a, 'a>(a: BakedModel<'long>) -> BakedModel<'a> { a } }
kept! { fn f<'a>(a: &'a [u8]) -> Result<BakedModel<'a>, Error> { BakedModel::<'a>::open(a) } }
kept! { fn f<'a, R: Real>(a: &BakedModel<'a>) -> (Vec3<R>, R) { BakedModel::<'a>::bounding_sphere::<R>(a) } }
implements! { BakedModel<'a>: Clone, Copy, Send, Sync, fmt::Debug }

// Camera
kept! { fn f<R>(a: Camera<R>) -> Camera<R> { a } }
kept! { fn f<R: Real>(a: Mat4<R>, b: Projection<R>) -> Result<Camera<R>, Error> { Camera::<R>::new(a, b) } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: Vec3<R>, d: Projection<R>) -> Result<Camera<R>, Error> { Camera::<R>::look_at(a, b, c, d) } }
kept! { fn f<'this, R: Real>(a: &'this Camera<R>) -> &'this Mat4<R> { Camera::<R>::view(a) } }
kept! { fn f<'this, R: Real>(a: &'this Camera<R>) -> &'this Projection<R> { Camera::<R>::projection(a) } }
implements! { Camera<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Finish
kept! { fn f(a: Finish) -> Finish { a } }
kept! { fn f() -> Finish { Finish::Plain } }
kept! { fn f(a: Fixed) -> Finish { Finish::Mirror { roughness: a } } }
kept! { fn f(a: Fixed) -> Finish { Finish::Metal { roughness: a } } }
kept! { fn f(a: Fixed) -> Finish { Finish::Glass { index: a } } }
kept! { fn f() -> Finish { Finish::Unlit } }
implements! { Finish: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// Fog
kept! { fn f<R>(a: Fog<R>) -> Fog<R> { a } }
kept! { const fn f<R: Real>(a: Color, b: R, c: R) -> Fog<R> { Fog::<R>::new(a, b, c) } }
implements! { Fog<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Highlight
kept! { fn f(a: Highlight) -> Highlight { a } }
kept! { fn f() -> Highlight { Highlight::BlinnPhong } }
kept! { fn f() -> Highlight { Highlight::Phong } }
implements! { Highlight: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// Index
kept! { fn f<T: Index>(a: T) -> impl Copy { a } }
implements! { u16: Index }
implements! { u32: Index }

// Light
kept! { fn f<R: Real>(a: Light<R>) -> Light<R> { a } }
kept! { const fn f<R: Real>() -> Light<R> { Light::<R>::ambient() } }
kept! { const fn f<R: Real>(a: Vec3<R>) -> Light<R> { Light::<R>::directional(a) } }
kept! { const fn f<R: Real>(a: Vec3<R>) -> Light<R> { Light::<R>::point(a) } }
kept! { fn f<R: Real>(a: Vec3<R>, b: Vec3<R>, c: R, d: R) -> Light<R> { Light::<R>::spot(a, b, c, d) } }
kept! { const fn f<R: Real>(a: Light<R>, b: Color) -> Light<R> { Light::<R>::with_color(a, b) } }
kept! { const fn f<R: Real>(a: Light<R>, b: R) -> Light<R> { Light::<R>::with_intensity(a, b) } }
kept! { const fn f<R: Real>(a: Light<R>, b: R, c: R, d: R) -> Light<R> { Light::<R>::with_attenuation(a, b, c, d) } }
kept! { const fn f<R: Real>(a: Light<R>, b: R) -> Light<R> { Light::<R>::with_radius(a, b) } }
implements! { Light<R>: Clone, Copy, Send, Sync, fmt::Debug }

// Mapping
kept! { fn f(a: Mapping) -> Mapping { a } }
kept! { fn f() -> Mapping { Mapping::Own } }
kept! { fn f() -> Mapping { Mapping::Front } }
kept! { fn f() -> Mapping { Mapping::Side } }
kept! { fn f() -> Mapping { Mapping::Top } }
kept! { fn f() -> Mapping { Mapping::Cylindrical } }
kept! { fn f() -> Mapping { Mapping::Spherical } }
kept! { fn f() -> Mapping { Mapping::Solid } }
implements! { Mapping: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Material
kept! { fn f<'long: 'a, 'a>(a: Material<'long>) -> Material<'a> { a } }
kept! { fn f<'a>(a: Material<'a>) -> Color { let Material { color: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Color { let Material { specular: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> u16 { let Material { shininess: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Highlight { let Material { highlight: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Color { let Material { emissive: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Fixed { let Material { glow: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Finish { let Material { finish: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> bool { let Material { is_srgb: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Option<Texture<'a>> { let Material { texture: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Option<Relief<'a>> { let Material { relief: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Mapping { let Material { mapping: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> Alpha { let Material { alpha: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> u8 { let Material { opacity: b, .. } = a; b } }
kept! { fn f<'a>(a: Material<'a>) -> bool { let Material { double_sided: b, .. } = a; b } }
kept! { const fn f<'a>(a: Color) -> Material<'a> { Material::<'a>::new(a) } }
kept! { const fn f<'a>(a: Material<'a>, b: Color, c: u16) -> Material<'a> { Material::<'a>::with_specular(a, b, c) } }
kept! { const fn f<'a>(a: Material<'a>, b: Highlight) -> Material<'a> { Material::<'a>::with_highlight(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Color) -> Material<'a> { Material::<'a>::with_emissive(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Fixed) -> Material<'a> { Material::<'a>::with_glow(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Finish) -> Material<'a> { Material::<'a>::with_finish(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: bool) -> Material<'a> { Material::<'a>::with_srgb(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Texture<'a>) -> Material<'a> { Material::<'a>::with_texture(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Relief<'a>) -> Material<'a> { Material::<'a>::with_relief(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Mapping) -> Material<'a> { Material::<'a>::with_mapping(a, b) } }
kept! { const fn f<'a>(a: Material<'a>, b: Alpha, c: u8) -> Material<'a> { Material::<'a>::with_alpha(a, b, c) } }
kept! { const fn f<'a>(a: Material<'a>, b: bool) -> Material<'a> { Material::<'a>::with_double_sided(a, b) } }
implements! { Material<'a>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }

// Mesh
kept! { fn f<'long: 'a, 'a, R: Real>(a: Mesh<'long, R>) -> Mesh<'a, R> { a } }
kept! { fn f<'a, R: Real, I: Index>(a: &'a [[R; 3]], b: &'a [[I; 3]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::new::<I>(a, b) } }
kept! { fn f<'a, R: Real, I: Index>(a: &'a [[R; 3]], b: &'a [[I; 2]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::lines::<I>(a, b) } }
kept! { fn f<'a, R: Real>(a: &'a [[R; 3]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::points(a) } }
kept! { fn f<'a, R: Real>(a: Mesh<'a, R>, b: &'a [[R; 3]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::with_normals(a, b) } }
kept! { fn f<'a, R: Real>(a: Mesh<'a, R>, b: &'a [[R; 2]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::with_uvs(a, b) } }
kept! { fn f<'a, R: Real>(a: Mesh<'a, R>, b: &'a [[u8; 4]]) -> Result<Mesh<'a, R>, Error> { Mesh::<'a, R>::with_colors(a, b) } }
implements! { Mesh<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// Object
kept! { fn f<'long: 'a, 'a, R: Real>(a: Object<'long, R>) -> Object<'a, R> { a } }
kept! { const fn f<'a, R: Real>(a: &'a Mesh<'a, R>) -> Object<'a, R> { Object::<'a, R>::new(a) } }
kept! { const fn f<'a, R: Real>(a: &'a BakedModel<'a>) -> Object<'a, R> { Object::<'a, R>::baked(a) } }
kept! { const fn f<'a, R: Real>() -> Object<'a, R> { Object::<'a, R>::sphere() } }
kept! { const fn f<'a, R: Real>() -> Object<'a, R> { Object::<'a, R>::cuboid() } }
kept! { const fn f<'a, R: Real>() -> Object<'a, R> { Object::<'a, R>::plane() } }
kept! { const fn f<'a, R: Real>(a: &'a Sdf<'a, R>) -> Object<'a, R> { Object::<'a, R>::sdf(a) } }
kept! { const fn f<'a, R: Real>(a: Object<'a, R>, b: Material<'a>) -> Object<'a, R> { Object::<'a, R>::with_material(a, b) } }
kept! { const fn f<'a, R: Real>(a: Object<'a, R>, b: Mat4<R>) -> Object<'a, R> { Object::<'a, R>::with_transform(a, b) } }
kept! { const fn f<'a, R: Real>(a: Object<'a, R>, b: Bvh<'a>) -> Object<'a, R> { Object::<'a, R>::with_bvh(a, b) } }
implements! { Object<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// Pattern
kept! { fn f(a: Pattern) -> Pattern { a } }
kept! { fn f() -> Pattern { Pattern::Checker } }
kept! { fn f() -> Pattern { Pattern::Noise } }
kept! { fn f() -> Pattern { Pattern::Wood } }
implements! { Pattern: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Primitive
kept! { fn f(a: Primitive) -> Primitive { a } }
kept! { fn f() -> Primitive { Primitive::Points } }
kept! { fn f() -> Primitive { Primitive::Lines } }
kept! { fn f() -> Primitive { Primitive::Triangles } }
implements! { Primitive: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Projection
kept! { fn f<R>(a: Projection<R>) -> Projection<R> { a } }
kept! { const fn f<R: Real>(a: R, b: R, c: R) -> Projection<R> { Projection::<R>::perspective(a, b, c) } }
kept! { const fn f<R: Real>(a: R, b: R, c: R, d: R, e: R, f: R) -> Projection<R> { Projection::<R>::off_center(a, b, c, d, e, f) } }
kept! { const fn f<R: Real>(a: R, b: R, c: R) -> Projection<R> { Projection::<R>::orthographic(a, b, c) } }
kept! { const fn f<R: Real>(a: R, b: R, c: R, d: R, e: R, f: R) -> Projection<R> { Projection::<R>::orthographic_box(a, b, c, d, e, f) } }
kept! { fn f<R: Real>(a: &Projection<R>, b: R) -> Mat4<R> { Projection::<R>::matrix(a, b) } }
implements! { Projection<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Relief
kept! { fn f<'long: 'a, 'a>(a: Relief<'long>) -> Relief<'a> { a } }
kept! { fn f<'a>(a: Relief<'a>) -> Texture<'a> { let Relief { texture: b, .. } = a; b } }
kept! { fn f<'a>(a: Relief<'a>) -> Fixed { let Relief { strength: b, .. } = a; b } }
kept! { fn f<'a>(a: Relief<'a>) -> bool { let Relief { is_bump_map: b, .. } = a; b } }
kept! { const fn f<'a>(a: Texture<'a>, b: Fixed) -> Relief<'a> { Relief::<'a>::bumps(a, b) } }
kept! { const fn f<'a>(a: Texture<'a>, b: Fixed) -> Relief<'a> { Relief::<'a>::normals(a, b) } }
implements! { Relief<'a>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Sampling
kept! { fn f(a: Sampling) -> Sampling { a } }
kept! { fn f() -> Sampling { Sampling::Nearest } }
kept! { fn f() -> Sampling { Sampling::Bilinear } }
kept! { fn f() -> Sampling { Sampling::NearestLevel } }
kept! { fn f() -> Sampling { Sampling::Trilinear } }
kept! { fn f() -> Sampling { Sampling::Anisotropic } }
implements! { Sampling: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Scene
kept! { fn f<'long: 'a, 'a, R: Real>(a: Scene<'long, R>) -> Scene<'a, R> { a } }
kept! { fn f<'own, R: Real>(a: &Scene<'own, R>) -> impl Iterator<Item = usize> { Scene::<'own, R>::lights_for_shadows(a) } }
kept! { const fn f<'a, R: Real>() -> usize { Scene::<'a, R>::MAX_LIGHTS } }
kept! { const fn f<'a, R: Real>() -> usize { Scene::<'a, R>::MAX_SHADOWS } }
kept! { const fn f<'a, R: Real>(a: &'a [Object<'a, R>]) -> Scene<'a, R> { Scene::<'a, R>::new(a) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: &'a [Light<R>]) -> Scene<'a, R> { Scene::<'a, R>::with_lights(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: Color) -> Scene<'a, R> { Scene::<'a, R>::with_background(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: bool) -> Scene<'a, R> { Scene::<'a, R>::with_transparent_background(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: bool) -> Scene<'a, R> { Scene::<'a, R>::with_linear_light(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: Fog<R>) -> Scene<'a, R> { Scene::<'a, R>::with_fog(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: &'a Texture<'a>) -> Scene<'a, R> { Scene::<'a, R>::with_environment(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: &'a [ShadowMap<'a, R>]) -> Scene<'a, R> { Scene::<'a, R>::with_shadows(a, b) } }
kept! { const fn f<'a, R: Real>(a: Scene<'a, R>, b: bool) -> Scene<'a, R> { Scene::<'a, R>::with_local_viewer(a, b) } }
kept! { fn f<'a, R: Real>(a: &Scene<'a, R>) -> usize { Scene::<'a, R>::cluster_count(a) } }
kept! { fn f<'own, R: Real>(a: &Scene<'own, R>) -> usize { Scene::<'own, R>::world_words(a) } }
implements! { Scene<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// Sdf
kept! { fn f<'long: 'a, 'a, R: Real>(a: Sdf<'long, R>) -> Sdf<'a, R> { a } }
kept! { const fn f<'a, R: Real>() -> usize { Sdf::<'a, R>::MAX_NODES } }
kept! { const fn f<'a, R: Real>() -> usize { Sdf::<'a, R>::MAX_DEPTH } }
kept! { fn f<'a, R: Real>(a: &'a [SdfNode<R>]) -> Result<Sdf<'a, R>, Error> { Sdf::<'a, R>::new(a) } }
kept! { fn f<'a, R: Real>(a: &Sdf<'a, R>) -> &'a [SdfNode<R>] { Sdf::<'a, R>::nodes(a) } }
kept! { fn f<'a, R: Real>(a: &Sdf<'a, R>) -> [Vec3<R>; 2] { Sdf::<'a, R>::bounds(a) } }
kept! { fn f<'a, R: Real>(a: &Sdf<'a, R>, b: Vec3<R>) -> R { Sdf::<'a, R>::distance(a, b) } }
kept! { fn f<'a, R: Real>(a: &Sdf<'a, R>, b: Vec3<R>) -> Vec3<R> { Sdf::<'a, R>::normal(a, b) } }
implements! { Sdf<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// SdfNode
kept! { fn f<R: Real>(a: SdfNode<R>) -> SdfNode<R> { a } }
kept! { const fn f<R: Real>(a: R) -> SdfNode<R> { SdfNode::<R>::sphere(a) } }
kept! { const fn f<R: Real>(a: [R; 3], b: R) -> SdfNode<R> { SdfNode::<R>::cuboid(a, b) } }
kept! { const fn f<R: Real>(a: R, b: R, c: R) -> SdfNode<R> { SdfNode::<R>::cylinder(a, b, c) } }
kept! { const fn f<R: Real>(a: R, b: R) -> SdfNode<R> { SdfNode::<R>::capsule(a, b) } }
kept! { const fn f<R: Real>(a: R, b: R) -> SdfNode<R> { SdfNode::<R>::cone(a, b) } }
kept! { const fn f<R: Real>(a: R, b: R) -> SdfNode<R> { SdfNode::<R>::torus(a, b) } }
kept! { const fn f<R: Real>(a: R) -> SdfNode<R> { SdfNode::<R>::union(a) } }
kept! { const fn f<R: Real>(a: R) -> SdfNode<R> { SdfNode::<R>::intersection(a) } }
kept! { const fn f<R: Real>(a: R) -> SdfNode<R> { SdfNode::<R>::difference(a) } }
kept! { const fn f<R: Real>(a: SdfNode<R>, b: Vec3<R>) -> SdfNode<R> { SdfNode::<R>::at(a, b) } }
kept! { fn f<R: Real>(a: SdfNode<R>, b: &Mat4<R>) -> Result<SdfNode<R>, Error> { SdfNode::<R>::transformed(a, b) } }
kept! { fn f<R: Real>(a: &SdfNode<f32>) -> SdfNode<R> { SdfNode::<f32>::convert::<R>(a) } }
implements! { SdfNode<R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// ShadowMap
kept! { fn f<'long: 'a, 'a, R: Real>(a: ShadowMap<'long, R>) -> ShadowMap<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: &Scene<'_, R>, b: usize, c: &ShadowOptions<R>, d: &'a mut [u16], e: &mut [u32]) -> Result<ShadowMap<'a, R>, Error> { ShadowMap::<'a, R>::new(a, b, c, d, e) } }
implements! { ShadowMap<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// Texture
kept! { fn f<'long: 'a, 'a>(a: Texture<'long>) -> Texture<'a> { a } }
kept! { const fn f<'a>() -> u32 { Texture::<'a>::MAX_SIZE } }
kept! { fn f<'a>(a: &'a [u8], b: PixelFormat, c: u32, d: u32) -> Result<Texture<'a>, Error> { Texture::<'a>::new(a, b, c, d) } }
kept! { fn f<'a>(a: &'a [u8], b: PixelFormat, c: u8, d: u32, e: u32) -> Result<Texture<'a>, Error> { Texture::<'a>::indexed(a, b, c, d, e) } }
kept! { fn f<'a>(a: Pattern, b: &'a [[u8; 4]]) -> Result<Texture<'a>, Error> { Texture::<'a>::pattern(a, b) } }
kept! { fn f<'a>(a: Texture<'a>) -> Result<Texture<'a>, Error> { Texture::<'a>::with_mipmaps(a) } }
kept! { const fn f<'a>(a: Texture<'a>, b: Sampling) -> Texture<'a> { Texture::<'a>::with_sampling(a, b) } }
kept! { const fn f<'a>(a: Texture<'a>, b: [Wrap; 2]) -> Texture<'a> { Texture::<'a>::with_wrap(a, b) } }
kept! { const fn f<'a>(a: Texture<'a>, b: Fixed) -> Texture<'a> { Texture::<'a>::with_repeats(a, b) } }
kept! { fn f<'a>(a: &Texture<'a>) -> u32 { Texture::<'a>::width(a) } }
kept! { fn f<'a>(a: &Texture<'a>) -> u32 { Texture::<'a>::height(a) } }
kept! { fn f<'a>(a: &Texture<'a>, b: u32, c: u32) -> Option<[u8; 4]> { Texture::<'a>::texel(a, b, c) } }
implements! { Texture<'a>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Wrap
kept! { fn f(a: Wrap) -> Wrap { a } }
kept! { fn f() -> Wrap { Wrap::Repeat } }
kept! { fn f() -> Wrap { Wrap::Clamp } }
kept! { fn f() -> Wrap { Wrap::Mirror } }
implements! { Wrap: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }
