use trilume::*;

use crate::outside::*;

// curve::Basis
kept! { fn f<'long: 'a, 'a, R>(a: curve::Basis<'long, R>) -> curve::Basis<'a, R> { a } }
kept! { fn f<'a, R>() -> curve::Basis<'a, R> { curve::Basis::Bezier } }
kept! { fn f<'a, R>(a: curve::Cubic) -> curve::Basis<'a, R> { curve::Basis::Cubic(a) } }
kept! { fn f<'a, R>(a: curve::Cubic) -> curve::Basis<'a, R> { curve::Basis::Closed(a) } }
kept! { fn f<'a, R>(a: usize, b: &'a [R]) -> curve::Basis<'a, R> { curve::Basis::BSpline { degree: a, knots: b } } }
implements! { curve::Basis<'a, R>: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// curve::MAX_DEGREE
kept! { const fn f() -> usize { curve::MAX_DEGREE } }

// curve::MAX_POINTS
kept! { const fn f() -> usize { curve::MAX_POINTS } }

// curve::MAX_SEGMENTS
kept! { const fn f() -> usize { curve::MAX_SEGMENTS } }

// curve::bernstein
kept! { fn f<R: Real>(a: R, b: &mut [R]) { curve::bernstein::<R>(a, b) } }

// curve::split_bezier
kept! { fn f<R: Real, const N: usize>(a: &[[R; N]], b: R, c: &mut [[R; N]], d: &mut [[R; N]]) -> Result<(), Error> { curve::split_bezier::<R, N>(a, b, c, d) } }

// curve::Cubic
kept! { fn f(a: curve::Cubic) -> curve::Cubic { a } }
kept! { fn f() -> curve::Cubic { curve::Cubic::Bezier } }
kept! { fn f() -> curve::Cubic { curve::Cubic::Hermite } }
kept! { fn f() -> curve::Cubic { curve::Cubic::CatmullRom } }
kept! { fn f() -> curve::Cubic { curve::Cubic::BSpline } }
kept! { fn f<R: Real, const N: usize>(a: curve::Cubic, b: curve::Cubic, c: [[R; N]; 4]) -> Result<[[R; N]; 4], Error> { curve::Cubic::convert::<R, N>(a, b, c) } }
implements! { curve::Cubic: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// curve::Polyline
kept! { fn f<'long: 'a, 'a, R: Real, const N: usize>(a: curve::Polyline<'long, R, N>) -> curve::Polyline<'a, R, N> { a } }
implements! { curve::Polyline<'a, R, N>: Clone, ExactSizeIterator, Iterator<Item = [R; N]>, Send, Sync, fmt::Debug, iter::FusedIterator }

// curve::Patch
kept! { fn f<'long: 'a, 'a, R: Real>(a: curve::Patch<'long, R>) -> curve::Patch<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: [curve::Basis<'a, R>; 2], b: &'a [[R; 3]], c: usize) -> Result<curve::Patch<'a, R>, Error> { curve::Patch::<'a, R>::new(a, b, c) } }
kept! { fn f<'a, R: Real>(a: curve::Patch<'a, R>, b: &'a [R]) -> Result<curve::Patch<'a, R>, Error> { curve::Patch::<'a, R>::with_weights(a, b) } }
kept! { fn f<'a, R: Real>(a: &curve::Patch<'a, R>) -> [[R; 2]; 2] { curve::Patch::<'a, R>::domain(a) } }
kept! { fn f<'a, R: Real>(a: &curve::Patch<'a, R>) -> [usize; 2] { curve::Patch::<'a, R>::span_counts(a) } }
kept! { fn f<'a, R: Real>(a: &curve::Patch<'a, R>, b: [R; 2]) -> [R; 3] { curve::Patch::<'a, R>::point(a, b) } }
kept! { fn f<'a, R: Real>(a: &curve::Patch<'a, R>, b: [R; 2]) -> [[R; 3]; 2] { curve::Patch::<'a, R>::derivatives(a, b) } }
kept! { fn f<'a, R: Real>(a: &curve::Patch<'a, R>, b: [R; 2]) -> Option<[R; 3]> { curve::Patch::<'a, R>::normal(a, b) } }
implements! { curve::Patch<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }

// curve::Curve
kept! { fn f<'long: 'a, 'a, R: Real, const N: usize>(a: curve::Curve<'long, R, N>) -> curve::Curve<'a, R, N> { a } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> Result<curve::Polyline<'a, R, N>, Error> { curve::Curve::<'a, R, N>::flatten(a, b) } }
kept! { fn f<'a, R: Real, const N: usize, I: TryFrom<usize>>(a: &curve::Curve<'a, R, N>, b: R, c: &mut [[R; N]], d: &mut [[I; 2]]) -> Result<usize, Error> { curve::Curve::<'a, R, N>::write_lines::<I>(a, b, c, d) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &[[R; N]], b: &'a mut [[R; N]]) -> Result<curve::Curve<'a, R, N>, Error> { curve::Curve::<'a, R, N>::natural(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &[[R; N]], b: [[R; N]; 2], c: &'a mut [[R; N]]) -> Result<curve::Curve<'a, R, N>, Error> { curve::Curve::<'a, R, N>::clamped(a, b, c) } }
kept! { fn f<'a, R: Real, const N: usize>(a: curve::Basis<'a, R>, b: &'a [[R; N]]) -> Result<curve::Curve<'a, R, N>, Error> { curve::Curve::<'a, R, N>::new(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: curve::Curve<'a, R, N>, b: &'a [R]) -> Result<curve::Curve<'a, R, N>, Error> { curve::Curve::<'a, R, N>::with_weights(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>) -> [R; 2] { curve::Curve::<'a, R, N>::domain(a) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>) -> usize { curve::Curve::<'a, R, N>::span_count(a) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> [R; N] { curve::Curve::<'a, R, N>::point(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> [R; N] { curve::Curve::<'a, R, N>::velocity(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> [R; N] { curve::Curve::<'a, R, N>::acceleration(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> Option<[R; N]> { curve::Curve::<'a, R, N>::tangent(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> Option<R> { curve::Curve::<'a, R, N>::curvature(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> Result<R, Error> { curve::Curve::<'a, R, N>::length(a, b) } }
kept! { fn f<'a, R: Real, const N: usize>(a: &curve::Curve<'a, R, N>, b: R) -> Result<curve::Travel<'a, R, N>, Error> { curve::Curve::<'a, R, N>::travel(a, b) } }
implements! { curve::Curve<'a, R, N>: Clone, Copy, Send, Sync, fmt::Debug }

// curve::Travel
kept! { fn f<'long: 'a, 'a, R: Real, const N: usize>(a: curve::Travel<'long, R, N>) -> curve::Travel<'a, R, N> { a } }
kept! { fn f<'own, R: Real, const N: usize>(a: &curve::Travel<'own, R, N>) -> R { curve::Travel::<'own, R, N>::length(a) } }
kept! { fn f<'own, R: Real, const N: usize>(a: &mut curve::Travel<'own, R, N>, b: R) -> R { curve::Travel::<'own, R, N>::parameter_at(a, b) } }
kept! { fn f<'own, R: Real, const N: usize>(a: &mut curve::Travel<'own, R, N>, b: R) -> [R; N] { curve::Travel::<'own, R, N>::point_at(a, b) } }
implements! { curve::Travel<'a, R, N>: Clone, Send, Sync, fmt::Debug }

// shape::MeshBuilder
kept! { fn f<'long: 'a, 'a, R, I>(a: shape::MeshBuilder<'long, R, I>) -> shape::MeshBuilder<'a, R, I> { a } }
kept! { fn f<'a, R: Real, I: TryFrom<usize>>(a: &'a mut [[R; 3]], b: &'a mut [[I; 3]]) -> shape::MeshBuilder<'a, R, I> { shape::MeshBuilder::<'a, R, I>::new(a, b) } }
kept! { fn f<'a, R: Real, I: TryFrom<usize>>(a: shape::MeshBuilder<'a, R, I>, b: &'a mut [[R; 3]]) -> shape::MeshBuilder<'a, R, I> { shape::MeshBuilder::<'a, R, I>::with_normals(a, b) } }
kept! { fn f<'a, R: Real, I: TryFrom<usize>>(a: shape::MeshBuilder<'a, R, I>, b: &'a mut [[R; 2]]) -> shape::MeshBuilder<'a, R, I> { shape::MeshBuilder::<'a, R, I>::with_uvs(a, b) } }
kept! { fn f<'a, R: Real, I: TryFrom<usize>>(a: &mut shape::MeshBuilder<'a, R, I>, b: shape::Shape<'_, R>, c: [usize; 2]) -> Result<(), Error> { shape::MeshBuilder::<'a, R, I>::add(a, b, c) } }
kept! { fn f<'this, 'a, R: Real, I: TryFrom<usize>>(a: &'this shape::MeshBuilder<'a, R, I>) -> &'this [[R; 3]] { shape::MeshBuilder::<'a, R, I>::positions(a) } }
kept! { fn f<'this, 'a, R: Real, I: TryFrom<usize>>(a: &'this shape::MeshBuilder<'a, R, I>) -> &'this [[R; 3]] { shape::MeshBuilder::<'a, R, I>::normals(a) } }
kept! { fn f<'this, 'a, R: Real, I: TryFrom<usize>>(a: &'this shape::MeshBuilder<'a, R, I>) -> &'this [[R; 2]] { shape::MeshBuilder::<'a, R, I>::uvs(a) } }
kept! { fn f<'this, 'a, R: Real, I: TryFrom<usize>>(a: &'this shape::MeshBuilder<'a, R, I>) -> &'this [[I; 3]] { shape::MeshBuilder::<'a, R, I>::triangles(a) } }
implements! { shape::MeshBuilder<'a, R, u16>: Send, Sync, fmt::Debug }

// shape::MeshSize
kept! { fn f(a: shape::MeshSize) -> shape::MeshSize { a } }
kept! { fn f(a: shape::MeshSize) -> usize { let shape::MeshSize { vertices: b, .. } = a; b } }
kept! { fn f(a: shape::MeshSize) -> usize { let shape::MeshSize { triangles: b, .. } = a; b } }
kept! { const fn f(a: [usize; 2]) -> shape::MeshSize { shape::MeshSize::grid(a) } }
kept! { const fn f(a: shape::MeshSize, b: shape::MeshSize) -> shape::MeshSize { shape::MeshSize::plus(a, b) } }
implements! { shape::MeshSize: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// shape::Shape
kept! { fn f<'long: 'a, 'a, R: Real>(a: shape::Shape<'long, R>) -> shape::Shape<'a, R> { a } }
kept! { fn f<'a, R: Real>(a: [R; 2]) -> shape::Shape<'a, R> { shape::Shape::Plane { size: a } } }
kept! { fn f<'a, R: Real>(a: [R; 3]) -> shape::Shape<'a, R> { shape::Shape::Cuboid { size: a } } }
kept! { fn f<'a, R: Real>(a: R) -> shape::Shape<'a, R> { shape::Shape::Sphere { radius: a } } }
kept! { fn f<'a, R: Real>(a: R, b: R) -> shape::Shape<'a, R> { shape::Shape::Cylinder { radius: a, height: b } } }
kept! { fn f<'a, R: Real>(a: R, b: R) -> shape::Shape<'a, R> { shape::Shape::Cone { radius: a, height: b } } }
kept! { fn f<'a, R: Real>(a: R, b: R) -> shape::Shape<'a, R> { shape::Shape::Torus { radius: a, tube_radius: b } } }
kept! { fn f<'a, R: Real>(a: &'a curve::Patch<'a, R>) -> shape::Shape<'a, R> { shape::Shape::Patch(a) } }
kept! { fn f<'a, R: Real>(a: &'a curve::Curve<'a, R, 2>) -> shape::Shape<'a, R> { shape::Shape::Revolution(a) } }
kept! { fn f<'a, R: Real>(a: &'a curve::Curve<'a, R, 3>, b: R) -> shape::Shape<'a, R> { shape::Shape::Tube { path: a, radius: b } } }
kept! { const fn f<'own, R: Real>(a: &shape::Shape<'own, R>, b: [usize; 2]) -> shape::MeshSize { shape::Shape::<'own, R>::size(a, b) } }
implements! { shape::Shape<'a, R>: Clone, Copy, Send, Sync, fmt::Debug }
