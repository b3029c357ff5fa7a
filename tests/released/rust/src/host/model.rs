use trilume_host::*;

use crate::outside::*;

// Alpha
kept! { fn f(a: Alpha) -> Alpha { a } }
kept! { fn f() -> Alpha { Alpha::Opaque } }
kept! { fn f(a: f32) -> Alpha { Alpha::Cutout { threshold: a } } }
kept! { fn f() -> Alpha { Alpha::Blend } }
kept! { fn f() -> Alpha { Alpha::Add } }
implements! { Alpha: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Bounds
kept! { fn f(a: Bounds) -> Bounds { a } }
kept! { fn f(a: [f64; 3], b: [f64; 3]) -> Bounds { Bounds { min: a, max: b } } }
kept! { fn f(a: &Bounds) -> [f64; 3] { Bounds::center(a) } }
kept! { fn f(a: &Bounds) -> [f64; 3] { Bounds::size(a) } }
kept! { fn f(a: &Bounds) -> f64 { Bounds::radius(a) } }
implements! { Bounds: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Image
kept! { fn f(a: Image) -> Image { a } }
kept! { fn f(a: u32, b: u32, c: Vec<u8>) -> Result<Image> { Image::new(a, b, c) } }
kept! { fn f(a: &Image) -> u32 { Image::width(a) } }
kept! { fn f(a: &Image) -> u32 { Image::height(a) } }
kept! { fn f<'this>(a: &'this Image) -> &'this [[u8; 4]] { Image::pixels(a) } }
implements! { Image: Clone, Eq, PartialEq, Send, Sync, fmt::Debug }

// Material
kept! { fn f(a: Material) -> Material { a } }
kept! { fn f(a: Material) -> String { let Material { name: b, .. } = a; b } }
kept! { fn f(a: Material) -> [f32; 3] { let Material { color: b, .. } = a; b } }
kept! { fn f(a: Material) -> f32 { let Material { opacity: b, .. } = a; b } }
kept! { fn f(a: Material) -> Alpha { let Material { alpha: b, .. } = a; b } }
kept! { fn f(a: Material) -> [f32; 3] { let Material { specular: b, .. } = a; b } }
kept! { fn f(a: Material) -> f32 { let Material { shininess: b, .. } = a; b } }
kept! { fn f(a: Material) -> [f32; 3] { let Material { emissive: b, .. } = a; b } }
kept! { fn f(a: Material) -> f32 { let Material { glow: b, .. } = a; b } }
kept! { fn f(a: Material) -> trilume::Finish { let Material { finish: b, .. } = a; b } }
kept! { fn f(a: Material) -> bool { let Material { is_srgb: b, .. } = a; b } }
kept! { fn f(a: Material) -> bool { let Material { double_sided: b, .. } = a; b } }
kept! { fn f(a: Material) -> Option<Texture> { let Material { texture: b, .. } = a; b } }
kept! { fn f(a: Material) -> Option<Relief> { let Material { relief: b, .. } = a; b } }
kept! { fn f(a: Material) -> trilume::Mapping { let Material { mapping: b, .. } = a; b } }
implements! { Material: Clone, Default, PartialEq, Send, Sync, fmt::Debug }

// MeshArrays
kept! { fn f<'long: 'a, 'a>(a: MeshArrays<'long>) -> MeshArrays<'a> { a } }
kept! { fn f<'a>(a: &'a [[f64; 3]]) -> MeshArrays<'a> { MeshArrays::<'a>::new(a) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [[u32; 3]]) -> MeshArrays<'a> { MeshArrays::<'a>::triangles(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [u32], c: usize) -> MeshArrays<'a> { MeshArrays::<'a>::polygons(a, b, c) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [[u32; 2]]) -> MeshArrays<'a> { MeshArrays::<'a>::lines(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [[f32; 3]]) -> MeshArrays<'a> { MeshArrays::<'a>::normals(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [[f32; 2]]) -> MeshArrays<'a> { MeshArrays::<'a>::uvs(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: &'a [[u8; 4]]) -> MeshArrays<'a> { MeshArrays::<'a>::colors(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: Material) -> MeshArrays<'a> { MeshArrays::<'a>::material(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: Image) -> MeshArrays<'a> { MeshArrays::<'a>::texture(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>, b: f32) -> MeshArrays<'a> { MeshArrays::<'a>::crease_degrees(a, b) } }
kept! { fn f<'a>(a: MeshArrays<'a>) -> Result<Model> { MeshArrays::<'a>::build(a) } }
implements! { MeshArrays<'a>: Clone, Send, Sync, fmt::Debug }

// Model
kept! { fn f(a: Model) -> Model { a } }
kept! { fn f(a: &Model) -> usize { Model::triangle_count(a) } }
kept! { fn f(a: &Model) -> usize { Model::line_count(a) } }
kept! { fn f(a: &Model) -> usize { Model::point_count(a) } }
kept! { fn f(a: &Model) -> usize { Model::vertex_count(a) } }
kept! { fn f(a: &Model) -> f64 { Model::area(a) } }
kept! { fn f(a: &Model) -> Option<Bounds> { Model::bounds(a) } }
kept! { fn f(a: &Model) -> Vec<u8> { Model::geometry(a) } }
kept! { fn f(a: &[u8], b: Vec<Material>, c: Vec<Image>) -> Result<Model> { Model::from_geometry(a, b, c) } }
kept! { fn f(a: &Model, b: &Moment<'_>) -> Result<Model> { Model::posed(a, b) } }
kept! { fn f<'this>(a: &'this Model) -> Vec<(&'this str, f64)> { Model::animations(a) } }
kept! { fn f(a: &mut Model, b: &Style) -> Result<()> { Model::restyle(a, b) } }
kept! { fn f<'this>(a: &'this Model) -> &'this [Part] { Model::parts(a) } }
kept! { fn f<'this>(a: &'this Model) -> &'this [Material] { Model::materials(a) } }
kept! { fn f<'this>(a: &'this Model) -> &'this [Image] { Model::images(a) } }
kept! { fn f<'this>(a: &'this Model) -> &'this [String] { Model::warnings(a) } }
kept! { fn f<'this>(a: &'this Model, b: &Part) -> Option<&'this Material> { Model::material_of(a, b) } }
kept! { fn f(a: &mut Model, b: Transform) { Model::transform(a, b) } }
kept! { fn f(a: &mut Model, b: Material, c: Vec<Image>) -> Result<()> { Model::set_material(a, b, c) } }
implements! { Model: Clone, Default, PartialEq, Send, Sync, fmt::Debug }

// Part
kept! { fn f(a: Part) -> Part { a } }
kept! { fn f(a: &Part) -> trilume::Primitive { Part::primitive(a) } }
kept! { fn f<'this>(a: &'this Part) -> &'this [[f32; 3]] { Part::positions(a) } }
kept! { fn f<'this>(a: &'this Part) -> &'this [[f32; 3]] { Part::normals(a) } }
kept! { fn f<'this>(a: &'this Part) -> Option<&'this [[f32; 2]]> { Part::uvs(a) } }
kept! { fn f<'this>(a: &'this Part) -> Option<&'this [[u8; 4]]> { Part::colors(a) } }
kept! { fn f<'this>(a: &'this Part) -> &'this [[u32; 3]] { Part::triangles(a) } }
kept! { fn f<'this>(a: &'this Part) -> &'this [[u32; 2]] { Part::lines(a) } }
kept! { fn f<'this>(a: &'this Part) -> impl ExactSizeIterator<Item = &'this [u32]> { Part::polygons(a) } }
kept! { fn f(a: &Part) -> Vec<u32> { Part::position_ids(a) } }
kept! { fn f(a: &Part) -> Option<usize> { Part::material(a) } }
kept! { fn f<'this>(a: &'this Part) -> &'this [Transform] { Part::instances(a) } }
implements! { Part: Clone, PartialEq, Send, Sync, fmt::Debug }

// Texture
kept! { fn f(a: Texture) -> Texture { a } }
kept! { fn f(a: Texture) -> usize { let Texture { image: b, .. } = a; b } }
kept! { fn f(a: Texture) -> [trilume::Wrap; 2] { let Texture { wrap: b, .. } = a; b } }
kept! { fn f(a: Texture) -> Option<trilume::Sampling> { let Texture { sampling: b, .. } = a; b } }
kept! { fn f(a: Texture) -> bool { let Texture { keep_sampling: b, .. } = a; b } }
kept! { fn f(a: Texture) -> Option<trilume::Pattern> { let Texture { pattern: b, .. } = a; b } }
kept! { fn f(a: Texture) -> trilume::Fixed { let Texture { repeats: b, .. } = a; b } }
kept! { fn f(a: usize) -> Texture { Texture::new(a) } }
implements! { Texture: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug, hash::Hash }

// Transform
kept! { fn f(a: Transform) -> Transform { a } }
kept! { const fn f() -> Transform { Transform::IDENTITY } }
kept! { fn f(a: [[f64; 4]; 4]) -> Transform { Transform::from_columns(a) } }
kept! { fn f(a: [f64; 3]) -> Transform { Transform::translation(a) } }
kept! { fn f(a: f64) -> Transform { Transform::scale(a) } }
kept! { fn f(a: [f64; 3], b: [f64; 3], c: [f64; 3]) -> Option<Transform> { Transform::look_at(a, b, c) } }
kept! { fn f(a: Transform, b: Transform) -> Transform { Transform::then(a, b) } }
kept! { fn f(a: &Transform) -> [[f64; 4]; 4] { Transform::columns(a) } }
kept! { fn f(a: &Transform) -> bool { Transform::mirrors(a) } }
kept! { fn f(a: &Transform, b: [f32; 3]) -> [f64; 3] { Transform::point(a, b) } }
kept! { fn f(a: &Transform, b: [f32; 3]) -> [f32; 3] { Transform::normal(a, b) } }
implements! { Transform: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Moment
kept! { fn f<'long: 'a, 'a>(a: Moment<'long>) -> Moment<'a> { a } }
kept! { fn f<'a>(a: &'a str) -> Moment<'a> { Moment::<'a>::of(a) } }
kept! { fn f<'a>(a: Moment<'a>, b: f64) -> Moment<'a> { Moment::<'a>::time(a, b) } }
kept! { fn f<'a>(a: Moment<'a>, b: trilume::anim::Skinning) -> Moment<'a> { Moment::<'a>::skinning(a, b) } }
implements! { Moment<'a>: Clone, Copy, Default, PartialEq, Send, Sync, fmt::Debug }

// Motif
kept! { fn f(a: Motif) -> Motif { a } }
kept! { fn f(a: Image) -> Motif { Motif::Image(a) } }
kept! { fn f(a: trilume::Pattern) -> Motif { Motif::Pattern(a) } }
implements! { Motif: Clone, PartialEq, Send, Sync, fmt::Debug }

// Relief
kept! { fn f(a: Relief) -> Relief { a } }
kept! { fn f(a: Relief) -> Texture { let Relief { texture: b, .. } = a; b } }
kept! { fn f(a: Relief) -> f32 { let Relief { strength: b, .. } = a; b } }
kept! { fn f(a: Relief) -> bool { let Relief { is_bump_map: b, .. } = a; b } }
kept! { fn f(a: Texture, b: f32, c: bool) -> Relief { Relief::new(a, b, c) } }
implements! { Relief: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Style
kept! { fn f(a: Style) -> Style { a } }
kept! { fn f(a: Style) -> Option<Motif> { let Style { texture: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<Motif> { let Style { bump: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<Image> { let Style { normal_map: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<f32> { let Style { relief: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<trilume::Mapping> { let Style { mapping: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<f32> { let Style { repeats: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<trilume::Sampling> { let Style { sampling: b, .. } = a; b } }
kept! { fn f(a: Style) -> bool { let Style { keep_sampling: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<trilume::Wrap> { let Style { wrap: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<f32> { let Style { opacity: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<Alpha> { let Style { alpha: b, .. } = a; b } }
kept! { fn f(a: Style) -> Option<trilume::Finish> { let Style { finish: b, .. } = a; b } }
kept! { const fn f() -> ops::RangeInclusive<f32> { Style::REPEATS } }
kept! { const fn f() -> ops::RangeInclusive<f32> { Style::RELIEF } }
implements! { Style: Clone, Default, PartialEq, Send, Sync, fmt::Debug }
