//! What is drawn: cameras, lights, materials, textures, meshes and baked models.

mod baked;
mod camera;
pub(crate) mod cluster;
mod fog;
mod indices;
mod light;
pub(crate) mod look;
mod mapping;
mod material;
mod mesh;
mod object;
pub(crate) mod quantized;
mod reflection;
mod relief;
mod sdf;
mod setting;
mod shadow;
mod texture;
pub(crate) mod tlm;

pub use baked::{BakedModel, BakedPart};
pub use camera::{Camera, Projection};
pub use fog::Fog;
pub use indices::Index;
pub(crate) use indices::Indices;
pub use light::Light;
pub(crate) use light::{Beam, HEADROOM_BITS, Reach, Source, strength};
pub use mapping::Mapping;
pub use material::{Alpha, Finish, Highlight, Material};
pub use mesh::{Mesh, Primitive};
pub(crate) use mesh::{Topology, Vertices};
pub use object::Object;
pub(crate) use object::Solid;
pub(crate) use reflection::{Reflection, Response};
pub use relief::Relief;
pub(crate) use relief::{Tangents, face_tangents, mapped_tangents};
pub use sdf::{Sdf, SdfNode};
pub use setting::Scene;
pub(crate) use shadow::MapPoint;
pub use shadow::ShadowMap;
#[cfg(any(thumb1, thumb2))]
pub(crate) use texture::TileLookup;
pub(crate) use texture::{Footprint, Texel, Tile};
pub use texture::{Pattern, Sampling, Texture, TextureContents, Wrap};
