//! The property groups of a 3MF model part: base materials, colours and texture coordinates.

use std::collections::HashMap;

use glam::DVec4;
use trilume::{Sampling, Wrap};

use super::package::part_key;
use super::xml::{self, Element};
use crate::error::Result;
use crate::import::parse::words;
use crate::memory::{self, TryGrow};
use crate::model::{CLAY_COLOR, flip_v, limits};

/// A group that mixes or layers others names at most this many.
const MAX_CONSTITUENTS: usize = 256;

#[derive(Default)]
pub(super) struct Properties {
    groups: HashMap<u32, Group>,
    pub(super) textures: HashMap<u32, Texture2d>,
    /// The id of the group whose members are being read.
    open: Option<u32>,
    pub(super) has_stray_colors: bool,
}

enum Group {
    /// Each with its name. For composite materials, `mixed` holds the colours of the constituents.
    Materials {
        members: Vec<(String, [u8; 4])>,
        mixed: Vec<[u8; 4]>,
    },
    Colors(Vec<[u8; 4]>),
    Coordinates {
        texture: u32,
        members: Vec<[f32; 2]>,
    },
    /// Multiproperties, of which one layer is drawn: its place, its group and its indices.
    Layers {
        layer: usize,
        group: u32,
        members: Vec<u32>,
        hides_some: bool,
    },
}

pub(super) struct Texture2d {
    pub(super) part: String,
    pub(super) wrap: [Wrap; 2],
    pub(super) sampling: Option<Sampling>,
}

/// What a triangle is drawn with.
pub(super) enum Property<'a> {
    Material { group: u32, index: u32, name: &'a str, color: [u8; 4] },
    Colors([[u8; 4]; 3]),
    Texture { id: u32, uvs: [[f32; 2]; 3] },
}

impl Properties {
    /// Takes in an element if it is a group or a member of one.
    pub(super) fn open(&mut self, element: &Element) -> Result<()> {
        let group = match element.name().as_bytes() {
            b"basematerials" => Group::Materials { members: Vec::new(), mixed: Vec::new() },
            b"compositematerials" => self.composites(element)?,
            b"colorgroup" => Group::Colors(Vec::new()),
            b"texture2dgroup" => {
                let [texture] = element.attributes(["texid"])?;
                Group::Coordinates {
                    texture: xml::index(xml::required(&texture, "texid")?)?,
                    members: Vec::new(),
                }
            }
            b"multiproperties" => self.layers(element)?,
            b"texture2d" => return self.texture(element),
            _ => return self.member(element),
        };
        let id = id(element)?;
        self.groups.try_reserve(1)?;
        self.groups.insert(id, group);
        self.open = Some(id);
        Ok(())
    }

    fn composites(&self, element: &Element) -> Result<Group> {
        let [base, indices] = element.attributes(["matid", "matindices"])?;
        let base = xml::index(xml::required(&base, "matid")?)?;
        let color = |index| match self.get(base, [index; 3]) {
            Some(Property::Material { color, .. }) => color,
            _ => [u8::MAX; 4],
        };
        let mixed = index_list(xml::required(&indices, "matindices")?)?.into_iter().map(color);
        Ok(Group::Materials { members: Vec::new(), mixed: memory::collect(mixed)? })
    }

    /// The layer that is drawn is the top texture, or else the top layer.
    fn layers(&self, element: &Element) -> Result<Group> {
        let [ids] = element.attributes(["pids"])?;
        let ids = index_list(xml::required(&ids, "pids")?)?;
        let is_texture = |id: &u32| matches!(self.groups.get(id), Some(Group::Coordinates { .. }));
        let layer = ids.iter().rposition(is_texture).unwrap_or(ids.len().saturating_sub(1));
        let group = ids.get(layer).copied().unwrap_or(u32::MAX);
        Ok(Group::Layers { layer, group, members: Vec::new(), hides_some: ids.len() > 1 })
    }

    fn texture(&mut self, element: &Element) -> Result<()> {
        let [part, across, down, filter] =
            element.attributes(["path", "tilestyleu", "tilestylev", "filter"])?;
        let wrap = [across, down].map(|style| match style.as_deref() {
            Some("mirror") => Wrap::Mirror,
            Some("clamp" | "none") => Wrap::Clamp,
            _ => Wrap::Repeat,
        });
        let sampling = match filter.as_deref() {
            Some("nearest") => Some(Sampling::Nearest),
            Some("linear") => Some(Sampling::Anisotropic),
            _ => None,
        };
        let part = part_key(limits::check_name(xml::required(&part, "path")?)?);
        self.textures.try_reserve(1)?;
        self.textures.insert(id(element)?, Texture2d { part, wrap, sampling });
        Ok(())
    }

    fn member(&mut self, element: &Element) -> Result<()> {
        let Some(group) = self.open.and_then(|id| self.groups.get_mut(&id)) else { return Ok(()) };
        // A stray colour keeps its place, since triangles count the members.
        let mut or_clay = |text: &str| {
            parse_color(text).inspect_err(|_| self.has_stray_colors = true).unwrap_or(CLAY_COLOR)
        };
        match (element.name().as_bytes(), group) {
            (b"base", Group::Materials { members, .. }) => {
                let [name, color] = element.attributes(["name", "displaycolor"])?;
                let name = limits::check_name(name.as_deref().unwrap_or(""))?.to_owned();
                members.try_push((name, color.as_deref().map_or(CLAY_COLOR, or_clay)))
            }
            (b"composite", Group::Materials { members, mixed }) => {
                let [weights] = element.attributes(["values"])?;
                members.try_push((String::new(), mix(mixed, xml::required(&weights, "values")?)?))
            }
            (b"color", Group::Colors(members)) => {
                let [color] = element.attributes(["color"])?;
                // Alpha counts only between layers.
                let [red, green, blue, _] = or_clay(color.as_deref().unwrap_or(""));
                members.try_push([red, green, blue, u8::MAX])
            }
            (b"tex2coord", Group::Coordinates { members, .. }) => {
                let [u, v] = element.attributes(["u", "v"])?;
                let [u, v] = [xml::required(&u, "u")?, xml::required(&v, "v")?].map(words::number);
                members.try_push(flip_v([u?, v?]))
            }
            (b"multi", Group::Layers { layer, members, .. }) => {
                let [indices] = element.attributes(["pindices"])?;
                let indices = index_list(xml::required(&indices, "pindices")?)?;
                members.try_push(indices.get(*layer).copied().unwrap_or(0))
            }
            _ => Ok(()),
        }
    }

    /// Whether a group has layers that are not drawn.
    pub(super) fn hides_layers(&self, group: u32) -> bool {
        matches!(self.groups.get(&group), Some(Group::Layers { hides_some: true, .. }))
    }

    /// The property that a triangle's corners index, or `None` if there is no such.
    pub(super) fn get(&self, mut id: u32, mut indices: [u32; 3]) -> Option<Property<'_>> {
        fn pick<T: Copy>(members: &[T], indices: [u32; 3]) -> Option<[T; 3]> {
            let [a, b, c] = indices.map(|index| members.get(index as usize).copied());
            Some([a?, b?, c?])
        }
        if let Group::Layers { group, members, .. } = self.groups.get(&id)? {
            (id, indices) = (*group, pick(members, indices)?);
        }
        Some(match self.groups.get(&id)? {
            Group::Materials { members, .. } => {
                let (name, color) = members.get(indices[0] as usize)?;
                Property::Material { group: id, index: indices[0], name, color: *color }
            }
            Group::Colors(members) => Property::Colors(pick(members, indices)?),
            Group::Coordinates { texture, members } => {
                Property::Texture { id: *texture, uvs: pick(members, indices)? }
            }
            Group::Layers { .. } => return None,
        })
    }
}

fn id(element: &Element) -> Result<u32> {
    let [id] = element.attributes(["id"])?;
    xml::index(xml::required(&id, "id")?)
}

fn index_list(list: &str) -> Result<Vec<u32>> {
    list.split_whitespace().take(MAX_CONSTITUENTS).map(xml::index).collect()
}

/// The mean of the colours under a list of weights. They count equally if all weights are 0.
fn mix(colors: &[[u8; 4]], weights: &str) -> Result<[u8; 4]> {
    let colors = colors.iter().map(|color| DVec4::from(color.map(f64::from)));
    let (mut sum, mut total) = (DVec4::ZERO, 0.0);
    for (color, weight) in colors.clone().zip(weights.split_whitespace()) {
        let weight = words::number(weight)?.clamp(0.0, 1.0);
        (sum, total) = (sum + color * weight, total + weight);
    }
    let mean =
        if total > 0.0 { sum / total } else { colors.clone().sum::<DVec4>() / colors.len() as f64 };
    Ok(mean.round().to_array().map(|channel| channel as u8))
}

/// Reads `#RRGGBB` or `#RRGGBBAA`. An alpha of 0 comes from writers that never set it.
pub(super) fn parse_color(text: &str) -> Result<[u8; 4]> {
    let digits = text.trim().trim_start_matches('#');
    let value = match (u32::from_str_radix(digits, 16), digits.len()) {
        (Ok(value), 6) => value << 8,
        (Ok(value), 8) => value,
        _ => return Err(words::expected("a colour such as `#FF8000`", Some(text))),
    };
    let [red, green, blue, alpha] = value.to_be_bytes();
    Ok([red, green, blue, if alpha == 0 { u8::MAX } else { alpha }])
}
