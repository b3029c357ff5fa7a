//! `Fixed` gives the host's bytes on every processor.

use anyhow::Result;
use trilume::format::Rgb565;
use trilume::{
    BakedModel, Band, Fixed, Frame, Mode, Object, PixelFormat, Scene, Shading, Texture, only,
    workspace_words,
};
use trilume_bench::{Math, Processor, Program, Subject};
use trilume_scenes::{
    FRAMES, MCU_SIZE, Motion, TEXTURE_SIZE, TRIAL_SIZE, checker, draw_trial, lights, material,
};

use crate::budgets::hold_run;

/// Every frame of a scene, each drawn in one pass.
pub(crate) fn host_frames(
    file: &[u8],
    motion: Motion,
    shading: Shading,
    is_textured: bool,
) -> Result<Vec<u16>> {
    let texels: Vec<_> = checker::<Rgb565>().collect();
    let texture = Texture::new(
        bytemuck::cast_slice(&texels),
        PixelFormat::Rgb565,
        TEXTURE_SIZE,
        TEXTURE_SIZE,
    )?;
    let model = BakedModel::open(file)?;
    let object = Object::baked(&model).with_material(material(is_textured.then_some(texture)));
    let pixel_count = MCU_SIZE.area().pixel_count();
    let (mut frames, mut depth) = (vec![0; FRAMES as usize * pixel_count], vec![0u16; pixel_count]);
    for (number, pixels) in (0..).zip(frames.chunks_mut(pixel_count)) {
        let objects = [object.with_transform(motion.transform(number))];
        let (lights, camera) = (lights::<Fixed>(), motion.camera(number)?);
        let scene = Scene::new(&objects).with_lights(&lights);
        Frame::new(&scene, &camera, MCU_SIZE, shading, &mut [0; workspace_words(0, 0)])?
            .draw(&mut Band::new(Rgb565, pixels, MCU_SIZE.area())?.with_depth(&mut depth)?);
    }
    Ok(frames)
}

fn matches_the_host(processor: Processor) -> Result<()> {
    let program = Program::build(processor, "benchmark")?;
    let (torus, room) = (Subject::torus().baked(true)?, Subject::room().baked(true)?);
    let scenes = [(&torus, Motion::Tumble), (&torus, Motion::Graze), (&room, Motion::LookAround)];
    let modes = [
        ("flat", Shading::Flat),
        ("gouraud", Shading::Gouraud),
        ("textured", Shading::Gouraud),
        ("phong", Shading::Phong),
        ("hidden-line", Shading::HiddenLine),
    ];
    for (model, motion) in scenes {
        for (mode, shading) in modes {
            let expected = host_frames(model, motion, shading, mode == "textured")?;
            assert!(expected.iter().filter(|&&pixel| pixel != 0).count() > 2000);
            let run = program.benchmark(model, motion, mode, Math::Fixed, 16)?;
            let expected: &[u8] = bytemuck::cast_slice(&expected);
            assert_eq!(run.frames.len(), expected.len());
            let first_difference = run.frames.iter().zip(expected).position(|(a, b)| a != b);
            assert_eq!(first_difference, None, "{motion:?}, {mode}");
            hold_run(&format!("{processor:?} Fixed {motion:?} {mode}, in bands"), &run)?;
        }
    }
    for model in [&torus, &room] {
        trials_match::<only::Textured<only::Gouraud>>(&program, model, "lit-trials")?;
        trials_match::<only::Textured<only::Unlit>>(&program, model, "unlit-trials")?;
    }
    Ok(())
}

/// The device draws in tiles, and the host in one pass.
fn trials_match<M: Mode + Default>(program: &Program, file: &[u8], mode: &str) -> Result<()> {
    let run = program.benchmark(file, Motion::Tumble, mode, Math::Fixed, MCU_SIZE.height / 2)?;
    let (model, count) = (BakedModel::open(file)?, 2 * TRIAL_SIZE.area().pixel_count());
    assert_eq!(run.frames.len(), FRAMES as usize * 2 * count);
    for (number, found) in (0..).zip(run.frames.chunks(2 * count)) {
        let (mut pixels, mut depth) = (vec![0; count], vec![0; count]);
        let workspace = &mut [0; workspace_words(0, 0)];
        draw_trial::<M>(&model, number, TRIAL_SIZE, [&mut pixels, &mut depth], workspace)?;
        assert!(pixels.iter().filter(|&&pixel| pixel != 0).count() > 20, "{mode} {number}");
        let expected: &[u8] = bytemuck::cast_slice(&pixels);
        assert_eq!(found.iter().zip(expected).position(|(a, b)| a != b), None, "{mode} {number}");
    }
    Ok(())
}

#[test]
fn cortex_m0plus_matches_the_host() -> Result<()> {
    matches_the_host(Processor::M0plus)
}

#[test]
fn cortex_m4f_matches_the_host() -> Result<()> {
    matches_the_host(Processor::M4f)
}

#[test]
fn riscv_matches_the_host() -> Result<()> {
    matches_the_host(Processor::Riscv)
}
