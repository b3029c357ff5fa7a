use trilume::*;

use crate::outside::*;

// Error
kept! { fn f(a: Error) -> Error { a } }
kept! { fn f(a: Subject, b: usize) -> Error { Error::TooShort { buffer: a, needed: b } } }
kept! { fn f(a: Subject, b: usize) -> Error { Error::TooLarge { subject: a, limit: b } } }
kept! { fn f(a: Subject) -> Error { Error::Invalid(a) } }
kept! { fn f(a: usize, b: usize) -> Error { Error::BadIndex { index: a, vertices: b } } }
kept! { fn f() -> Error { Error::LinesLeftOut } }
kept! { fn f() -> Error { Error::EffectsLeftOut } }
kept! { fn f() -> Error { Error::OnlyTraced } }
kept! { fn f() -> Error { Error::Diverged } }
kept! { fn f() -> Error { Error::NotBaked } }
kept! { fn f() -> Error { Error::NotAnimated } }
kept! { fn f(a: u16) -> Error { Error::NewerFormat { version: a } } }
kept! { fn f(a: Subject) -> Error { Error::Damaged(a) } }
implements! { Error: Clone, Copy, Eq, PartialEq, Send, Sync, error::Error, fmt::Debug, fmt::Display }

// Subject
kept! { fn f(a: Subject) -> Subject { a } }
kept! { fn f() -> Subject { Subject::Positions } }
kept! { fn f() -> Subject { Subject::Normals } }
kept! { fn f() -> Subject { Subject::Uvs } }
kept! { fn f() -> Subject { Subject::Colors } }
kept! { fn f() -> Subject { Subject::Clusters } }
kept! { fn f() -> Subject { Subject::Texture } }
kept! { fn f() -> Subject { Subject::Transform } }
kept! { fn f() -> Subject { Subject::View } }
kept! { fn f() -> Subject { Subject::Projection } }
kept! { fn f() -> Subject { Subject::Light } }
kept! { fn f() -> Subject { Subject::Size } }
kept! { fn f() -> Subject { Subject::Stride } }
kept! { fn f() -> Subject { Subject::Pixels } }
kept! { fn f() -> Subject { Subject::Depth } }
kept! { fn f() -> Subject { Subject::Workspace } }
kept! { fn f() -> Subject { Subject::Model } }
kept! { fn f() -> Subject { Subject::Sections } }
kept! { fn f() -> Subject { Subject::Parts } }
kept! { fn f() -> Subject { Subject::Bvh } }
kept! { fn f() -> Subject { Subject::Samples } }
kept! { fn f() -> Subject { Subject::Bounces } }
kept! { fn f() -> Subject { Subject::Lens } }
kept! { fn f() -> Subject { Subject::Fog } }
kept! { fn f() -> Subject { Subject::Shadow } }
kept! { fn f() -> Subject { Subject::Antialiasing } }
kept! { fn f() -> Subject { Subject::Keys } }
kept! { fn f() -> Subject { Subject::Skeleton } }
kept! { fn f() -> Subject { Subject::Poses } }
kept! { fn f() -> Subject { Subject::Skin } }
kept! { fn f() -> Subject { Subject::Bones } }
kept! { fn f() -> Subject { Subject::BlendShape } }
kept! { fn f() -> Subject { Subject::Puppet } }
kept! { fn f() -> Subject { Subject::Limb } }
kept! { fn f() -> Subject { Subject::Target } }
kept! { fn f() -> Subject { Subject::Pole } }
kept! { fn f() -> Subject { Subject::Axis } }
kept! { fn f() -> Subject { Subject::Limits } }
kept! { fn f() -> Subject { Subject::Angles } }
kept! { fn f() -> Subject { Subject::Iterations } }
kept! { fn f() -> Subject { Subject::Particles } }
kept! { fn f() -> Subject { Subject::Masses } }
kept! { fn f() -> Subject { Subject::Springs } }
kept! { fn f() -> Subject { Subject::Forces } }
kept! { fn f() -> Subject { Subject::Floor } }
kept! { fn f() -> Subject { Subject::TimeStep } }
kept! { fn f() -> Subject { Subject::Weave } }
kept! { fn f() -> Subject { Subject::Fountain } }
kept! { fn f() -> Subject { Subject::ControlPoints } }
kept! { fn f() -> Subject { Subject::Knots } }
kept! { fn f() -> Subject { Subject::Weights } }
kept! { fn f() -> Subject { Subject::Degree } }
kept! { fn f() -> Subject { Subject::Storage } }
kept! { fn f() -> Subject { Subject::Tolerance } }
kept! { fn f() -> Subject { Subject::Segments } }
kept! { fn f() -> Subject { Subject::Dimensions } }
kept! { fn f() -> Subject { Subject::Path } }
kept! { fn f() -> Subject { Subject::Indices } }
kept! { fn f() -> Subject { Subject::Nodes } }
kept! { fn f() -> Subject { Subject::Nesting } }
kept! { fn f() -> Subject { Subject::Placement } }
kept! { fn f() -> Subject { Subject::Blend } }
kept! { fn f() -> Subject { Subject::Extent } }
implements! { Subject: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }
