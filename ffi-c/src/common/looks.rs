//! The constants of textures and effects

/// The nearest texel of a picture, and a pattern that fades where a pixel cannot resolve it.
pub const TL_SAMPLING_DEFAULT: u32 = 0;
/// The texel under the pixel's centre. It is by far the fastest.
pub const TL_SAMPLING_NEAREST: u32 = 1;
/// A blend of the four around it.
pub const TL_SAMPLING_BILINEAR: u32 = 2;
/// The same, in the mipmap whose texels are nearest to a pixel's size.
pub const TL_SAMPLING_NEAREST_LEVEL: u32 = 3;
/// A blend of that in two mipmaps.
pub const TL_SAMPLING_TRILINEAR: u32 = 4;
/// Up to eight of those along the pixel, so that a slanted surface stays sharp.
pub const TL_SAMPLING_ANISOTROPIC: u32 = 5;

/// Past an edge, a picture starts again.
pub const TL_WRAP_REPEAT: u32 = 0;
/// The texels of the edge go on for ever.
pub const TL_WRAP_CLAMP: u32 = 1;
/// Every other copy is flipped.
pub const TL_WRAP_MIRROR: u32 = 2;

/// The texture is a picture.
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

/// Normals as glTF has them: red to the picture's right, green to its top, and blue outwards.
pub const TL_RELIEF_NORMALS: u32 = 0;
/// Heights in the green channel.
pub const TL_RELIEF_BUMPS: u32 = 1;

/// Alpha is ignored.
pub const TL_ALPHA_OPAQUE: u32 = 0;
/// The surface is there only where alpha is at least `threshold`.
pub const TL_ALPHA_CUTOUT: u32 = 1;
/// It hides that share of what is behind. Such objects come last, back to front, and leave no depth.
pub const TL_ALPHA_BLEND: u32 = 2;
/// The same, but it adds that share of its light and hides nothing.
pub const TL_ALPHA_ADD: u32 = 3;

/// As a shadow's `softness`: its edge is one texel wide.
pub const TL_NO_SOFTNESS: u32 = 0xffff_ffff;

/// As the `object` that is seen at a pixel: the background.
pub const TL_NO_OBJECT: u32 = 0xffff_ffff;
