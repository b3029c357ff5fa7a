//! Writing an animation's channels and samplers.

use serde_json::{Value, json};
use trilume::anim::Interpolation;
use trilume::encoding::Property;

use super::document::{Document, Usage, name};
use super::nodes::Nodes;
use super::scene::MorphedNodes;
use crate::error::Result;
use crate::memory;
use crate::model::{Channel, Clip, Transform};

pub(super) fn add(
    clip: &Clip,
    morphed: &MorphedNodes,
    nodes: &mut Nodes,
    document: &mut Document,
) -> Result<()> {
    /// About what the JSON of a channel and its sampler takes.
    const JSON_BYTES: usize = 4096;
    memory::probe(clip.channels.len().saturating_mul(JSON_BYTES))?;
    let (mut samplers, mut channels, mut end) = (Vec::new(), Vec::new(), None);
    let mut add = |channel: &Channel, targets: &[usize]| -> Result<()> {
        let path = ["translation", "rotation", "scale", "weights"][channel.property as usize];
        for node in targets {
            channels
                .push(json!({"sampler": samplers.len(), "target": {"node": node, "path": path}}));
        }
        samplers.push(sampler(channel, document)?);
        Ok(())
    };
    for channel in &clip.channels {
        let targets = match channel.property {
            Property::Weight => morphed.get(&channel.node).map_or(&[][..], Vec::as_slice),
            _ => &[channel.node as usize],
        };
        if !targets.is_empty() {
            add(channel, targets)?;
            end = channel.times.iter().copied().chain(end).reduce(f32::max);
        }
    }
    // An animation lasts until its last key. If that was of something that is not kept, such as a
    // material, a key on an empty node keeps its length.
    if end.is_none_or(|end| end < clip.duration) {
        let node = nodes.add(None, Transform::IDENTITY)?;
        let hold = Channel {
            node: node as u32,
            property: Property::Translation,
            interpolation: Interpolation::Step,
            times: vec![clip.duration],
            values: vec![0.0; 3],
        };
        add(&hold, &[node])?;
    }
    let animation = json!({"name": name(&clip.name), "samplers": samplers, "channels": channels});
    document.push("animations", animation).map(drop)
}

fn sampler(channel: &Channel, document: &mut Document) -> Result<Value> {
    // glTF's times start at 0 or later, and strictly rise. Exporters repeat one to make a jump.
    let times = channel.times.iter().scan(0.0, |earliest: &mut f32, &time| {
        let time = time.max(*earliest);
        *earliest = time.next_up();
        Some([time])
    });
    let input = document.accessor(Usage::Times, times)?;
    let (interpolation, values) = match channel.interpolation {
        // A spline needs two keys.
        Interpolation::Cubic if channel.times.len() == 1 => {
            ("STEP", channel.key_values().next().unwrap_or_default())
        }
        Interpolation::Cubic => ("CUBICSPLINE", &channel.values[..]),
        Interpolation::Step => ("STEP", &channel.values[..]),
        _ => ("LINEAR", &channel.values[..]),
    };
    let output = match channel.property.width() {
        1 => document.accessor(Usage::Other, values.as_chunks::<1>().0.iter().copied()),
        3 => document.accessor(Usage::Other, values.as_chunks::<3>().0.iter().copied()),
        _ => document.accessor(Usage::Other, values.as_chunks::<4>().0.iter().copied()),
    }?;
    Ok(json!({"input": input, "output": output, "interpolation": interpolation}))
}
