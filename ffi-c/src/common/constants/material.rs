//! Constants of materials: surface models, texture filtering and addressing, bump maps and alpha.

/// Blinn-Phong: a highlight by the half vector between the light and the eye.
pub const TL_HIGHLIGHT_BLINN_PHONG: u32 = 0;
/// Phong: a highlight by the reflection vector. It is tighter at the same shininess.
pub const TL_HIGHLIGHT_PHONG: u32 = 1;

/// Diffuse with a highlight. The rasterizer draws every surface model like this, except that
/// mirrors and metals reflect an `environment`.
pub const TL_FINISH_PLAIN: u32 = 0;
/// Reflects `specular` as an image, and is diffuse for the rest.
pub const TL_FINISH_MIRROR: u32 = 1;
/// Reflects an image tinted by `color`.
pub const TL_FINISH_METAL: u32 = 2;
/// Refracts and reflects. The surface should be closed.
pub const TL_FINISH_GLASS: u32 = 3;
/// Shows `color` to every ray.
pub const TL_FINISH_UNLIT: u32 = 4;

/// The nearest texel of an image. A pattern fades where a pixel cannot resolve it.
pub const TL_SAMPLING_DEFAULT: u32 = 0;
/// The texel under the pixel's centre. It is by far the fastest.
pub const TL_SAMPLING_NEAREST: u32 = 1;
/// Bilinear: a blend of the four nearest texels.
pub const TL_SAMPLING_BILINEAR: u32 = 2;
/// Bilinear, in the mipmap whose texels are nearest to a pixel's size.
pub const TL_SAMPLING_NEAREST_LEVEL: u32 = 3;
/// Trilinear: a blend of bilinear samples from two mipmaps.
pub const TL_SAMPLING_TRILINEAR: u32 = 4;
/// Up to eight trilinear samples along the pixel's footprint, so that a slanted surface stays
/// sharp.
pub const TL_SAMPLING_ANISOTROPIC: u32 = 5;

/// Past an edge, an image starts again.
pub const TL_WRAP_REPEAT: u32 = 0;
/// The texels of the edge go on for ever.
pub const TL_WRAP_CLAMP: u32 = 1;
/// Every other copy is flipped.
pub const TL_WRAP_MIRROR: u32 = 2;

/// The texture is an image.
pub const TL_PATTERN_NONE: u32 = 0;
/// Two squares a repeat each way, of the first colour and the last.
pub const TL_PATTERN_CHECKER: u32 = 1;
/// Clouds of gradient noise, about one a repeat.
pub const TL_PATTERN_NOISE: u32 = 2;
/// Uneven rings around the second axis, one a repeat.
pub const TL_PATTERN_WOOD: u32 = 3;

/// The surface's own texture coordinates. The others measure the cube around a mesh or model.
pub const TL_MAPPING_OWN: u32 = 0;
/// Projected from +Z, upright, once across the cube.
pub const TL_MAPPING_FRONT: u32 = 1;
/// Projected from +X, upright.
pub const TL_MAPPING_SIDE: u32 = 2;
/// Projected from +Y, with the top at -Z.
pub const TL_MAPPING_TOP: u32 = 3;
/// Once around Y, with the middle at +Z, and from the top down.
pub const TL_MAPPING_CYLINDRICAL: u32 = 4;
/// Longitude as for a cylinder, and latitude.
pub const TL_MAPPING_SPHERICAL: u32 = 5;
/// The point itself, so that a pattern runs through the model as through a block.
pub const TL_MAPPING_SOLID: u32 = 6;

/// A tangent-space normal map as in glTF: red to the image's right, green up, and blue outwards.
pub const TL_RELIEF_NORMALS: u32 = 0;
/// A bump map: heights in the green channel.
pub const TL_RELIEF_BUMPS: u32 = 1;

/// Alpha is ignored.
pub const TL_ALPHA_OPAQUE: u32 = 0;
/// Alpha test: the surface is there only where alpha is at least `threshold`.
pub const TL_ALPHA_CUTOUT: u32 = 1;
/// Alpha blending. Such objects are drawn last, back to front, and write no depth.
pub const TL_ALPHA_BLEND: u32 = 2;
/// As `TL_ALPHA_BLEND`, but additive: it adds its colour times alpha, and hides nothing.
pub const TL_ALPHA_ADD: u32 = 3;
