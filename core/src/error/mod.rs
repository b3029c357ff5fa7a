//! [`Error`]: why the core refused a call, and its message.

mod subject;

use core::fmt;

pub use subject::Subject;

/// What is wrong with the input.
///
/// ```
/// use trilume::{Error, Mesh};
///
/// let refused = Mesh::new(&[[0.0; 3]; 3], &[[0u16, 1, 7]]).unwrap_err();
/// assert_eq!(refused, Error::BadIndex { index: 7, vertices: 3 });
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A buffer is shorter than the job needs.
    TooShort {
        /// Which buffer.
        buffer: Subject,
        /// How many elements it must hold.
        needed: usize,
    },
    /// A size or count is past a stated limit.
    TooLarge {
        /// What is too large.
        subject: Subject,
        /// The most that is allowed.
        limit: usize,
    },
    /// A value is NaN, infinite or of no use, such as a direction of length zero.
    Invalid(Subject),
    /// A mesh has an index past its last vertex.
    BadIndex {
        /// The index.
        index: usize,
        /// How many vertices there are.
        vertices: usize,
    },
    /// The scene has lines or points, and the shading mode leaves their code out. See
    /// [`only::WithLines`](crate::only::WithLines).
    LinesLeftOut,
    /// The frame has antialiasing, a shader, or alpha from a pattern or a mapping, and the shading
    /// mode leaves that code out. See
    /// [`only::WithEffects`](crate::only::WithEffects).
    EffectsLeftOut,
    /// A material is cut out or translucent, and the shading mode leaves that code out. See
    /// [`only::Textured`](crate::only::Textured).
    AlphaLeftOut,
    /// The scene has an analytic shape or a signed distance function, which the rasterizer cannot draw.
    OnlyTraced,
    /// A step would have thrown a particle out of the range of numbers.
    Diverged,
    /// The bytes do not start as a baked model does.
    NotBaked,
    /// The baked model has no skeleton or blend shapes.
    NotAnimated,
    /// The baked model is in a later format than this release reads.
    NewerFormat {
        /// The model's format version.
        version: u16,
    },
    /// The baked model contradicts itself.
    Damaged(Subject),
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TooShort { buffer: Subject::Model, needed } => {
                write!(out, "the baked model is truncated: it needs {needed} bytes")
            }
            Self::TooShort { buffer, needed } => {
                write!(out, "{} too short: {needed} elements are needed", buffer.describe().0)
            }
            Self::TooLarge { subject, limit } => {
                write!(out, "{} past the limit of {limit}", subject.describe().0)
            }
            Self::Invalid(subject) => {
                let (name, rule) = subject.describe();
                write!(out, "invalid {name}: {rule}")
            }
            Self::BadIndex { index, vertices } => {
                write!(out, "index {index} is out of range for {vertices} vertices")
            }
            Self::LinesLeftOut => {
                out.write_str("the scene has lines or points, which this shading mode leaves out")
            }
            Self::EffectsLeftOut => out.write_str(
                "antialiasing, shaders, and alpha from a pattern or a mapping need only::WithEffects",
            ),
            Self::AlphaLeftOut => {
                out.write_str("a cut-out or translucent material needs only::Textured")
            }
            Self::OnlyTraced => out.write_str(
                "an exact solid or a signed distance shape can only be traced: rasterize a mesh",
            ),
            Self::Diverged => out.write_str(
                "a particle left the range of numbers: stiff springs need shorter steps or implicit Euler",
            ),
            Self::NotBaked => out.write_str("not a baked model: the signature is missing"),
            Self::NotAnimated => out.write_str("the baked model has nothing that moves"),
            Self::NewerFormat { version } => {
                write!(out, "the baked model has format version {version}, newer than this release")
            }
            Self::Damaged(subject) => {
                write!(out, "the baked model is damaged in its {}", subject.describe().0)
            }
        }
    }
}

impl core::error::Error for Error {}

/// `Ok` if `condition` holds.
#[inline]
pub(crate) fn require(condition: bool, otherwise: Error) -> Result<(), Error> {
    if condition { Ok(()) } else { Err(otherwise) }
}
