//! Reading animations: the keyframes of each channel that moves a node of the scene.

use std::collections::HashMap;

use glam::DVec4;
use trilume::anim::Interpolation;
use trilume::encoding::Property;

use super::data::{Accessor, Document};
use super::nodes::NodeTree;
use super::schema::{Animation, AnimationSampler, AnimationTarget};
use crate::error::{Error, Result, quoted};
use crate::memory::{self, TryGrow};
use crate::model::{Channel, Clip, limits};

pub(super) fn read(document: &Document, tree: &NodeTree) -> Result<Vec<Clip>> {
    let mut clips = memory::with_capacity(document.root.animations.len())?;
    for (index, animation) in document.root.animations.iter().enumerate() {
        let name = animation.name.clone().filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| index.to_string());
        let (mut clip, mut slots) =
            (Clip { name, duration: 0.0, channels: Vec::new() }, HashMap::new());
        for number in 0..animation.channels.len() {
            let (end, channel) =
                read_channel(document, tree, animation, number).map_err(|error| {
                    error.within(format_args!("animation {index}, channel {number}"))
                })?;
            clip.duration = clip.duration.max(end);
            let Some(channel) = channel else { continue };
            // Of two channels with one target, which the format forbids, the later wins.
            slots.try_reserve(1)?;
            let slot =
                *slots.entry((channel.node, channel.property)).or_insert(clip.channels.len());
            match clip.channels.get_mut(slot) {
                Some(earlier) => *earlier = channel,
                None => clip.channels.try_push(channel)?,
            }
        }
        clips.push(clip);
    }
    Ok(clips)
}

/// The time of its last key, and the channel unless it changes nothing in the scene.
fn read_channel(
    document: &Document,
    tree: &NodeTree,
    animation: &Animation,
    number: usize,
) -> Result<(f32, Option<Channel>)> {
    let channel = &animation.channels[number];
    let sampler = channel.sampler.of(&animation.samplers, "sampler")?;
    let input = Accessor::open(document, sampler.input, 1..=1)?;
    let [end] = input.count.checked_sub(1).map(|last| input.get(last)).unwrap_or_default();
    limits::check_rig_numbers(&[end])?;
    let Some((node, property, elements)) = resolve(document, tree, &channel.target) else {
        return Ok((end as f32, None));
    };
    let (interpolation, width) = (interpolation(sampler)?, property.width());
    let output = Accessor::open(document, sampler.output, width..=width)?;
    let count = input.count.saturating_mul(Channel::values_per_key(interpolation));
    if count == 0 || count.saturating_mul(elements) != output.count {
        let (times, values) = (input.count, output.count);
        return Err(Error::malformed(format!("{values} values do not suit {times} times")));
    }
    document.charge_rig(output.count, width + 1)?;

    let times = narrowed((0..input.count).map(|key| input.get::<1>(key)[0]))?;
    if !times.is_sorted() {
        return Err(Error::malformed("the times of its keys go backwards"));
    }
    let is_unit = property == Property::Rotation && interpolation != Interpolation::Cubic;
    let values = narrowed((0..output.count).flat_map(|index| {
        let value = DVec4::from(output.get(index));
        // A quaternion stored in bytes is not quite a unit one.
        let value = if is_unit { value.normalize_or(DVec4::W) } else { value };
        value.to_array().into_iter().take(width)
    }))?;
    Ok((end as f32, Some(Channel { node, property, interpolation, times, values })))
}

/// The graph's node, its property, and how many of the accessor's elements make one value.
fn resolve(
    document: &Document,
    tree: &NodeTree,
    target: &AnimationTarget,
) -> Option<(u32, Property, usize)> {
    let (index, node) = (target.node?.0, tree.kept_as(target.node?)?);
    let (property, elements) = match target.path.as_str() {
        "translation" => (Property::Translation, 1),
        "rotation" => (Property::Rotation, 1),
        "scale" => (Property::Scale, 1),
        "weights" => (Property::Weight, tree.target_count(&document.root, index)),
        _ => return None,
    };
    (elements > 0).then_some((node, property, elements))
}

fn interpolation(sampler: &AnimationSampler) -> Result<Interpolation> {
    match sampler.interpolation.as_deref() {
        Some("STEP") => Ok(Interpolation::Step),
        Some("LINEAR") | None => Ok(Interpolation::Linear),
        Some("CUBICSPLINE") => Ok(Interpolation::Cubic),
        Some(other) => Err(Error::malformed(format!("unknown interpolation {}", quoted(other)))),
    }
}

fn narrowed(numbers: impl Iterator<Item = f64>) -> Result<Vec<f32>> {
    let mut narrowed = Vec::new();
    for number in numbers {
        limits::check_rig_numbers(&[number])?;
        narrowed.try_push(number as f32)?;
    }
    Ok(narrowed)
}
