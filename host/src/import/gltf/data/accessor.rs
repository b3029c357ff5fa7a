//! Reading typed arrays out of buffers: packed, interleaved, quantised or sparse.

use std::ops::RangeInclusive;

use super::document::Document;
use super::draco;
use crate::error::{Error, Result, quoted};
use crate::import::gltf::schema::{self, Sparse, SparseArray, Whole};
use crate::import::parse::binary::{ByteOrder, Scalar};

/// An array of scalars, vectors or matrices, known to lie inside its buffers.
pub(crate) struct Accessor<'a> {
    pub(crate) count: usize,
    element: Element,
    /// `None` if every element is zero, but for the sparse ones.
    dense: Option<Array<'a>>,
    /// Which elements are replaced, and by what.
    sparse: Option<(Array<'a>, Array<'a>)>,
}

impl<'a> Accessor<'a> {
    /// Opens an accessor whose elements must have a number of components in `components`.
    pub(crate) fn open(
        document: &'a Document,
        index: Whole,
        components: RangeInclusive<usize>,
    ) -> Result<Self> {
        let accessor = index.of(&document.root.accessors, "accessor")?;
        Self::new(document, accessor, components)
            .map_err(|error| error.within(format_args!("accessor {}", index.0)))
    }

    /// An array that a Draco stream holds in place of the accessor `index`. The stream decides the
    /// count and the number type, since exporters do not always bring the accessor up to date.
    pub(crate) fn decoded(
        document: &Document,
        index: Option<Whole>,
        decoded: &'a draco::Array,
        components: RangeInclusive<usize>,
    ) -> Result<Self> {
        let draco::Array { ref bytes, scalar, components: found } = *decoded;
        if !components.contains(&found) {
            return Err(Error::malformed(format!("a Draco attribute has {found} components")));
        }
        let stated = index.map(|index| index.of(&document.root.accessors, "accessor"));
        let normalized = stated.transpose()?.is_some_and(|stated| stated.normalized);
        let element = Element { scalar, components: found, normalized };
        let count = bytes.len() / element.size();
        let dense = Some(Array::new(bytes, Whole(0), 0, element, count)?);
        Ok(Self { count, element, dense, sparse: None })
    }

    fn new(
        document: &'a Document,
        accessor: &schema::Accessor,
        components: RangeInclusive<usize>,
    ) -> Result<Self> {
        let (count, element) = (accessor.count.0, Element::of(accessor, components)?);
        let dense = accessor.buffer_view.map(|view| {
            let (bytes, stride) = document.view(view)?;
            Array::new(bytes, accessor.byte_offset, stride, element, count)
        });
        // Zeros take no room, so only this keeps a small file from claiming a great many.
        if dense.is_none() && count > document.data_bytes() {
            return Err(Error::malformed(format!(
                "{count} elements are claimed, but there is no buffer view to hold them"
            )));
        }
        let sparse = accessor.sparse.as_ref();
        Ok(Self {
            count,
            element,
            dense: dense.transpose()?,
            sparse: sparse.map(|s| sparse_arrays(document, s, element, count)).transpose()?,
        })
    }

    /// Element `index`, which is below `count`. Components that it lacks are 1, as alpha is.
    #[inline]
    pub(crate) fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        if let Some((indices, values)) = &self.sparse
            && let Some(slot) = indices.search(index)
        {
            return values.get(slot);
        }
        match &self.dense {
            Some(dense) => dense.get(index),
            None => std::array::from_fn(|i| f64::from(i >= self.element.components)),
        }
    }

    /// Reads integers as fractions, as colours must be even if the file forgets to say so.
    pub(crate) fn normalized(mut self) -> Self {
        let values = self.sparse.iter_mut().map(|(_, values)| values);
        for array in values.chain(&mut self.dense) {
            array.element.normalized = true;
        }
        self
    }
}

fn sparse_arrays<'a>(
    document: &'a Document,
    sparse: &Sparse,
    element: Element,
    dense_count: usize,
) -> Result<(Array<'a>, Array<'a>)> {
    let open = |array: &SparseArray, element| {
        let (bytes, _) = document.view(array.buffer_view)?;
        Array::new(bytes, array.byte_offset, 0, element, sparse.count.0)
    };
    let index = Element {
        scalar: scalar(sparse.indices.component_type)?,
        components: 1,
        normalized: false,
    };
    let indices = open(&sparse.indices, index)?;
    document.charge_sparse(indices.count)?;
    let all = (0..indices.count).map(|slot| indices.get::<1>(slot)[0]);
    if !all.chain([dense_count as f64]).is_sorted_by(|a, b| a < b) {
        return Err(Error::malformed("sparse indices must rise, and stay below the count"));
    }
    Ok((indices, open(&sparse.values, element)?))
}

#[derive(Clone, Copy)]
struct Element {
    scalar: Scalar,
    components: usize,
    normalized: bool,
}

impl Element {
    fn of(accessor: &schema::Accessor, wanted: RangeInclusive<usize>) -> Result<Self> {
        const SHAPES: [&str; 4] = ["SCALAR", "VEC2", "VEC3", "VEC4"];
        let name = |components: usize| *SHAPES.get(components - 1).unwrap_or(&"MAT4");
        let Some(components) = wanted.clone().find(|&n| name(n) == accessor.shape) else {
            let names: Vec<_> = wanted.map(name).collect();
            let (names, found) = (names.join(" or "), quoted(&accessor.shape));
            return Err(Error::malformed(format!("expected type {names}, found {found}")));
        };
        Ok(Self {
            scalar: scalar(accessor.component_type)?,
            components,
            normalized: accessor.normalized,
        })
    }

    fn size(self) -> usize {
        self.scalar.size() * self.components
    }
}

fn scalar(Whole(code): Whole) -> Result<Scalar> {
    Ok(match code {
        5120 => Scalar::I8,
        5121 => Scalar::U8,
        5122 => Scalar::I16,
        5123 => Scalar::U16,
        5125 => Scalar::U32,
        5126 => Scalar::F32,
        _ => return Err(Error::malformed(format!("unknown component type {code}"))),
    })
}

/// Evenly spaced elements.
struct Array<'a> {
    bytes: &'a [u8],
    stride: usize,
    element: Element,
    count: usize,
}

impl<'a> Array<'a> {
    fn new(
        view: &'a [u8],
        offset: Whole,
        stride: usize,
        element: Element,
        count: usize,
    ) -> Result<Self> {
        let size = element.size();
        let stride = if stride == 0 { size } else { stride };
        if stride < size {
            let cause = format!("a stride of {stride} is less than an element's {size} bytes");
            return Err(Error::malformed(cause));
        }
        let bytes = view.get(offset.0..).unwrap_or_default();
        let needed =
            count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size));
        if needed > bytes.len() {
            return Err(Error::truncated_claim(needed, bytes.len()));
        }
        Ok(Self { bytes, stride, element, count })
    }

    #[inline]
    fn get<const N: usize>(&self, index: usize) -> [f64; N] {
        let Element { scalar, normalized, .. } = self.element;
        let bytes = &self.bytes[index * self.stride..][..self.element.size()];
        std::array::from_fn(|component| {
            let rest = bytes.get(component * scalar.size()..);
            match rest.and_then(|rest| scalar.read(rest, ByteOrder::Little)) {
                // A signed type has one value below -1, which stands for -1.
                Some(value) if normalized && scalar != Scalar::F32 => {
                    (value / scalar.full_scale()).max(-1.0)
                }
                Some(value) => value,
                None => 1.0,
            }
        })
    }

    /// Where `wanted` is in an array of rising indices.
    fn search(&self, wanted: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            match (self.get::<1>(middle)[0] as usize).cmp(&wanted) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
