//! Draws the frames of a benchmark scene, and prints the mean instructions and the RAM used.
//!
//! `benchmark MODEL.tlm FRAMES.raw MOTION MODE MATH BAND_ROWS`

#![no_std]
#![no_main]

use semihosting::fs::OpenOptions;
use semihosting::io::{Read, Write};
use semihosting::{println, process};
use trilume::format::Rgb565;
use trilume::{
    BakedModel, Band, Error, Fixed, Frame, Mode, Object, PixelFormat, Real, Scene, Size, Texture,
    only, workspace_words,
};
use trilume_qemu::{entry, instructions, open_argument, stack_bytes, with_argument};
use trilume_scenes::{
    FRAMES, MCU_SIZE, Motion, TEXTURE_SIZE, TRIAL_SIZE, checker, draw_trial, lights, material,
};

const PIXELS: usize = MCU_SIZE.area().pixel_count();
/// What is left of 32 KB beside a 16-row band, its depth buffer and the stack.
const BANDED_WORKSPACE: usize = 8100 / 4;

struct Job<'a> {
    model: BakedModel<'a>,
    texture: Option<Texture<'a>>,
    motion: Motion,
    band_rows: u32,
    pixels: &'a mut [u16],
    depth: &'a mut [u16],
    workspace: &'a mut [u32],
}

type Draw = fn(&mut Job<'_>, i32, &mut dyn FnMut(&[u16])) -> Result<(), Error>;

/// All that a program does for one frame, but for sending the bands, which is left to `send`.
fn draw<R: Real, M: Mode + Default>(
    job: &mut Job<'_>,
    number: i32,
    send: &mut dyn FnMut(&[u16]),
) -> Result<(), Error> {
    let objects = [Object::baked(&job.model)
        .with_material(material(job.texture))
        .with_transform(job.motion.transform(number))];
    let (lights, camera) = (lights::<R>(), job.motion.camera(number)?);
    let scene = Scene::new(&objects).with_lights(&lights);
    let mut frame = Frame::new(&scene, &camera, MCU_SIZE, M::default(), job.workspace)?;
    for area in MCU_SIZE.bands(job.band_rows) {
        frame.draw(&mut Band::new(Rgb565, job.pixels, area)?.with_depth(job.depth)?);
        send(&job.pixels[..area.pixel_count()]);
    }
    Ok(())
}

/// A frame of the tests' trials, in tiles that cut across triangles.
fn trial<M: Mode + Default>(
    job: &mut Job<'_>,
    number: i32,
    send: &mut dyn FnMut(&[u16]),
) -> Result<(), Error> {
    draw_trial::<M>(&job.model, number, Size::new(61, 13), [job.pixels, job.depth], job.workspace)?;
    send(&job.pixels[..2 * TRIAL_SIZE.area().pixel_count()]);
    Ok(())
}

fn choose<R: Real>(mode: &str) -> Draw {
    match mode {
        "flat" => draw::<R, only::Flat>,
        "gouraud" => draw::<R, only::Gouraud>,
        "textured" => draw::<R, only::Textured<only::Gouraud>>,
        "phong" => draw::<R, only::Phong>,
        "hidden-line" => draw::<R, only::HiddenLine>,
        "lit-trials" => trial::<only::Textured<only::Gouraud>>,
        "unlit-trials" => trial::<only::Textured<only::Unlit>>,
        _ => panic!("unknown mode {mode}"),
    }
}

#[entry]
fn main() -> ! {
    // These two stand for flash.
    let mut file = [0; 1 << 20];
    let mut texels = [0; (TEXTURE_SIZE * TEXTURE_SIZE) as usize];
    let length = open_argument(1, OpenOptions::new().read(true)).read(&mut file).expect("a model");
    texels.iter_mut().zip(checker::<Rgb565>()).for_each(|(texel, value)| *texel = value);
    let texture = Texture::new(
        bytemuck::cast_slice(&texels),
        PixelFormat::Rgb565,
        TEXTURE_SIZE,
        TEXTURE_SIZE,
    );

    let chooser = with_argument(5, |math| match math {
        "Fixed" => choose::<Fixed>,
        "Float" if cfg!(target_abi = "eabihf") => choose::<f32>,
        _ => panic!("no {math} on this processor"),
    });
    let draw = with_argument(4, chooser);
    let band_rows = with_argument(6, |rows| rows.parse().expect("a number of rows"));
    let band_pixels = (MCU_SIZE.width * band_rows) as usize;
    let words = if band_rows < MCU_SIZE.height { BANDED_WORKSPACE } else { workspace_words(0, 0) };
    let (mut pixels, mut depth, mut workspace) = ([0; PIXELS], [0; PIXELS], [0; BANDED_WORKSPACE]);
    let mut job = Job {
        model: BakedModel::open(&file[..length]).expect("a baked model"),
        texture: texture.ok().filter(|_| with_argument(4, |mode| mode == "textured")),
        motion: with_argument(3, |name| match name {
            "LookAround" => Motion::LookAround,
            "Graze" => Motion::Graze,
            _ => Motion::Tumble,
        }),
        band_rows,
        pixels: &mut pixels[..band_pixels],
        depth: &mut depth[..band_pixels],
        workspace: &mut workspace[..words],
    };

    let mut draw_all = |send: &mut dyn FnMut(&[u16])| {
        (0..FRAMES).try_for_each(|number| draw(&mut job, number, send)).expect("a valid scene");
    };
    let count = instructions(&mut || draw_all(&mut |_| {}));
    let stack = stack_bytes(&mut || draw_all(&mut |_| {}));
    let mut output = open_argument(2, OpenOptions::new().write(true).create(true).truncate(true));
    draw_all(&mut |band| output.write_all(bytemuck::cast_slice(band)).expect("room for frames"));

    let ram = 2 * 2 * band_pixels + 4 * words + size_of::<Job<'_>>() + stack;
    println!("{} {ram}", count / FRAMES as u32);
    process::exit(0)
}
