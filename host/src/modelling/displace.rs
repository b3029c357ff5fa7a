//! Moving vertices along their normals by a map of heights.

use std::fmt;

use glam::{DVec2, FloatExt};

use super::cage::{Cage, reshape};
use crate::error::{Error, Result};
use crate::memory;
use crate::model::{Image, Model, Sources, limits, widen};

/// A coordinate this little outside 0 to 1 is at the map's edge, not in its next repeat.
const EDGE_SLACK: f64 = 1e-4;

/// Heights for [`displace`], laid on a model as a texture is. A vertex moves by
/// `scale * (height - midlevel)`.
///
/// ```
/// use trilume_host::{HeightMap, MeshArrays, displace};
///
/// let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
/// let uvs = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
/// let flat = MeshArrays::new(&corners).triangles(&[[0, 1, 2]]).uvs(&uvs).build()?;
/// let ramp = displace(&flat, &HeightMap::new(2, 1, vec![0.0, 1.0])?.with_scale(0.5))?;
/// assert_eq!(ramp.parts()[0].positions()[1], [1.0, 0.0, 0.5]);
/// # Ok::<(), trilume_host::Error>(())
/// ```
#[derive(Clone, PartialEq)]
#[must_use]
pub struct HeightMap {
    size: [u32; 2],
    /// Empty only if memory ran out, which [`displace`] reports.
    heights: Vec<f32>,
    scale: f64,
    midlevel: f64,
    source: Sources,
}

impl HeightMap {
    /// From rows of heights, top row first.
    ///
    /// # Errors
    ///
    /// If a side is 0 or past the limit for images, the count is wrong, or a height is not finite.
    pub fn new(columns: u32, rows: u32, heights: Vec<f32>) -> Result<Self> {
        limits::IMAGE_SIDE.check(columns.max(rows))?;
        let count = heights.len();
        if count == 0 || count != columns as usize * rows as usize {
            let cause = format!("{count} heights do not make a {columns} x {rows} map");
            return Err(Error::invalid_argument(cause));
        }
        if let Some(index) = heights.iter().position(|height| !height.is_finite()) {
            return Err(Error::invalid_argument(format!("height {index} is not a finite number")));
        }
        Ok(Self::checked([columns, rows], heights))
    }

    /// From the mean of each pixel's red, green and blue, as stored: black is 0 and white is 1.
    /// An image of 16 bits a channel counts in full.
    pub fn from_image(image: &Image) -> Self {
        let gray = |pixel: &[u8; 4]| pixel[..3].iter().map(|&c| f32::from(c)).sum::<f32>() / 765.0;
        let heights = match image.gray16() {
            Some(values) => memory::collect(values.iter().map(|&v| f32::from(v) / 65_535.0)),
            None => memory::collect(image.pixels().iter().map(gray)),
        };
        let heights = heights.unwrap_or_default();
        Self { source: image.source.clone(), ..Self::checked(image.size(), heights) }
    }

    fn checked(size: [u32; 2], heights: Vec<f32>) -> Self {
        Self { size, heights, scale: 1.0, midlevel: 0.0, source: Sources::default() }
    }

    /// Sets how far a height of 1 stands above one of 0, in the model's units. The default is 1.
    pub fn with_scale(mut self, scale: f64) -> Self {
        self.scale = scale;
        self
    }

    /// Sets the height that stays in place. The default is 0.
    pub fn with_midlevel(mut self, midlevel: f64) -> Self {
        self.midlevel = midlevel;
        self
    }

    /// Bilinear. The map repeats, but opposite edges are not blended, which would curl a terrain's.
    fn offset_at(&self, uv: DVec2) -> f64 {
        let [(left, right, across), (top, bottom, down)] = [0, 1].map(|axis| {
            let (at, side) = (uv[axis], f64::from(self.size[axis]));
            let is_inside = (-EDGE_SLACK..=1.0 + EDGE_SLACK).contains(&at);
            let folded = if is_inside { at } else { at.rem_euclid(1.0) };
            let texel = (folded * side - 0.5).clamp(0.0, side - 1.0);
            (texel as usize, texel.ceil() as usize, texel.fract())
        });
        let height = |x: usize, y: usize| f64::from(self.heights[y * self.size[0] as usize + x]);
        let row = |y| FloatExt::lerp(height(left, y), height(right, y), across);
        self.scale * (FloatExt::lerp(row(top), row(bottom), down) - self.midlevel)
    }
}

impl fmt::Debug for HeightMap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "HeightMap({} x {})", self.size[0], self.size[1])
    }
}

/// A copy of a model whose vertices have moved along their normals. It adds no vertices, so
/// [`subdivide`](crate::subdivide) first.
///
/// The sides of a seam or crease move together, by the mean of their heights. Parts with no texture
/// coordinates move only where they join one that has them. Normals are made afresh, and sharp
/// edges stay sharp. Instances keep one shape, which is measured on the first.
///
/// # Errors
///
/// If no face has texture coordinates, the scale or midlevel is not finite, a transform flattens
/// the model, or a vertex would pass the limit for coordinates.
pub fn displace(model: &Model, map: &HeightMap) -> Result<Model> {
    if !(map.scale.is_finite() && map.midlevel.is_finite()) {
        return Err(Error::invalid_argument("a height map's scale and midlevel must be finite"));
    }
    if map.heights.is_empty() {
        return Err(Error::out_of_memory());
    }
    let mut displaced = reshape(model, 1, |cages| {
        if cages.iter().all(|cage| cage.uvs.is_none()) {
            let cause = "the model has no texture coordinates, which displacement needs";
            return Err(Error::invalid_argument(cause));
        }
        cages.iter_mut().try_for_each(|cage| displace_cage(cage, map))
    })?;
    displaced.sources.add_all(&map.source);
    Ok(displaced)
}

fn displace_cage(cage: &mut Cage, map: &HeightMap) -> Result<()> {
    let Some(uvs) = &cage.uvs else { return Ok(()) };
    let (points, transform) = (&cage.points, cage.instances[0]);
    let to_cage = transform.0.matrix3.inverse();
    if !to_cage.is_finite() {
        return Err(Error::invalid_argument(
            "a part that is scaled to nothing cannot be displaced",
        ));
    }

    // Each side of a seam counts once, however many faces it has.
    let mut is_counted = vec![false; uvs.values.len()];
    let mut sums = vec![(0.0, 0.0); points.values.len()];
    for corner in cage.corners_where(|part| !part.uvs.is_empty()) {
        if !std::mem::replace(&mut is_counted[uvs.faces.items[corner] as usize], true) {
            let (sum, count) = &mut sums[points.faces.items[corner] as usize];
            (*sum, *count) = (*sum + map.offset_at(uvs.at(corner)), *count + 1.0);
        }
    }
    let normals =
        cage.raw_mesh(points.values.iter().copied(), &points.faces.items)?.position_normals()?;
    for ((point, normal), (sum, count)) in cage.points.values.iter_mut().zip(normals).zip(sums) {
        *point += to_cage * widen(transform.normal(normal)) * (sum / f64::max(count, 1.0));
    }
    Ok(())
}
