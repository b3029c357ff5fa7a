use trilume_host::*;

use crate::outside::*;

// Camera
kept! { fn f(a: Camera) -> Camera { a } }
kept! { fn f(a: Transform, b: Projection) -> Result<Camera> { Camera::new(a, b) } }
kept! { fn f(a: [f64; 3], b: [f64; 3], c: [f64; 3], d: Projection) -> Result<Camera> { Camera::look_at(a, b, c, d) } }
kept! { fn f(a: Camera, b: f64) -> Camera { Camera::with_near(a, b) } }
kept! { fn f(a: Camera, b: f64) -> Camera { Camera::with_far(a, b) } }
implements! { Camera: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Hit
kept! { fn f(a: Hit) -> Hit { a } }
kept! { fn f(a: Hit) -> usize { let Hit { model: b, .. } = a; b } }
kept! { fn f(a: Hit) -> usize { let Hit { triangle: b, .. } = a; b } }
kept! { fn f(a: Hit) -> f64 { let Hit { distance: b, .. } = a; b } }
kept! { fn f(a: Hit) -> [f64; 3] { let Hit { position: b, .. } = a; b } }
kept! { fn f(a: Hit) -> [f32; 3] { let Hit { normal: b, .. } = a; b } }
kept! { fn f(a: Hit) -> [f32; 3] { let Hit { weights: b, .. } = a; b } }
kept! { fn f(a: Hit) -> bool { let Hit { is_back: b, .. } = a; b } }
implements! { Hit: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Light
kept! { fn f(a: Light) -> Light { a } }
kept! { fn f() -> Light { Light::ambient() } }
kept! { fn f(a: [f64; 3]) -> Light { Light::directional(a) } }
kept! { fn f(a: [f64; 3]) -> Light { Light::point(a) } }
kept! { fn f(a: [f64; 3], b: [f64; 3], c: f64, d: f64) -> Light { Light::spot(a, b, c, d) } }
kept! { fn f(a: Light, b: trilume::Color) -> Light { Light::with_color(a, b) } }
kept! { fn f(a: Light, b: f64) -> Light { Light::with_intensity(a, b) } }
kept! { fn f(a: Light, b: f64, c: f64, d: f64) -> Light { Light::with_attenuation(a, b, c, d) } }
kept! { fn f(a: Light, b: f64) -> Light { Light::with_radius(a, b) } }
implements! { Light: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Panel
kept! { fn f(a: Panel) -> Panel { a } }
kept! { fn f() -> Panel { Panel::Rgb565 } }
kept! { fn f() -> Panel { Panel::Rgb565Be } }
kept! { fn f() -> Panel { Panel::Rgb666 } }
kept! { fn f() -> Panel { Panel::Gray4 } }
kept! { fn f() -> Panel { Panel::Gray2 } }
kept! { fn f() -> Panel { Panel::Mono } }
implements! { Panel: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// Projection
kept! { fn f(a: Projection) -> Projection { a } }
kept! { fn f(a: f64) -> Projection { Projection::Perspective(a) } }
kept! { fn f(a: [f64; 4]) -> Projection { Projection::OffCenter(a) } }
kept! { fn f(a: f64) -> Projection { Projection::Orthographic(a) } }
kept! { fn f(a: [f64; 4]) -> Projection { Projection::OrthographicBox(a) } }
implements! { Projection: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Ray
kept! { fn f(a: Ray) -> Ray { a } }
kept! { fn f(a: [f64; 3], b: [f64; 3]) -> Ray { Ray::new(a, b) } }
kept! { fn f(a: Ray, b: f64) -> Ray { Ray::with_reach(a, b) } }
implements! { Ray: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Scene
kept! { fn f<'long: 'a, 'a>(a: Scene<'long>) -> Scene<'a> { a } }
kept! { fn f<'a>(a: &[(&'a PreparedModel, Transform)]) -> Result<Scene<'a>> { Scene::<'a>::new(a) } }
kept! { fn f<'a>(a: Scene<'a>, b: &'a [Light]) -> Scene<'a> { Scene::<'a>::with_lights(a, b) } }
kept! { fn f<'a>(a: Scene<'a>, b: trilume::Color) -> Scene<'a> { Scene::<'a>::with_background(a, b) } }
kept! { fn f<'a>(a: Scene<'a>, b: trilume::Sky) -> Scene<'a> { Scene::<'a>::with_sky(a, b) } }
implements! { Scene<'a>: Clone, From<&'a PreparedModel>, From<&'a Scene<'a>>, Send, Sync, fmt::Debug }

// Survey
kept! { fn f(a: Survey) -> Survey { a } }
kept! { fn f(a: Survey) -> Vec<u32> { let Survey { models: b, .. } = a; b } }
kept! { fn f(a: Survey) -> Vec<f32> { let Survey { depths: b, .. } = a; b } }
kept! { fn f(a: Survey) -> Vec<[f32; 3]> { let Survey { normals: b, .. } = a; b } }
implements! { Survey: Clone, PartialEq, Send, Sync, fmt::Debug }

// Effects
kept! { fn f<'long: 'a, 'a>(a: Effects<'long>) -> Effects<'a> { a } }
kept! { fn f<'a>(a: Effects<'a>) -> u32 { let Effects { antialias: b, .. } = a; b } }
kept! { fn f<'a>(a: Effects<'a>) -> bool { let Effects { shadows: b, .. } = a; b } }
kept! { fn f<'a>(a: Effects<'a>) -> bool { let Effects { linear: b, .. } = a; b } }
kept! { fn f<'a>(a: Effects<'a>) -> bool { let Effects { transparent: b, .. } = a; b } }
kept! { fn f<'a>(a: Effects<'a>) -> Option<Fog> { let Effects { fog: b, .. } = a; b } }
kept! { fn f<'a>(a: Effects<'a>) -> Option<&'a Panorama> { let Effects { environment: b, .. } = a; b } }
kept! { const fn f<'a>() -> &'static [u32] { Effects::<'a>::SAMPLE_COUNTS } }
kept! { fn f<'a>(a: &Effects<'a>, b: trilume::PixelFormat, c: Option<&Tracing>) -> Result<()> { Effects::<'a>::check(a, b, c) } }
implements! { Effects<'a>: Clone, Copy, Default, Send, Sync, fmt::Debug }

// Fog
kept! { fn f(a: Fog) -> Fog { a } }
kept! { fn f() -> Fog { Fog::Auto } }
kept! { fn f(a: f64, b: f64) -> Fog { Fog::Between { start: a, end: b } } }
implements! { Fog: Clone, Copy, PartialEq, Send, Sync, fmt::Debug }

// Panorama
kept! { fn f(a: Panorama) -> Panorama { a } }
kept! { fn f(a: &Image) -> Result<Panorama> { Panorama::new(a) } }
kept! { fn f<'this>(a: &'this Panorama) -> &'this trilume::Texture<'this> { Panorama::texture(a) } }
implements! { Panorama: Send, Sync, fmt::Debug }

// RasterOptions
kept! { fn f(a: RasterOptions) -> RasterOptions { a } }
kept! { fn f(a: RasterOptions) -> trilume::Shading { let RasterOptions { shading: b, .. } = a; b } }
kept! { fn f(a: RasterOptions) -> u32 { let RasterOptions { antialias: b, .. } = a; b } }
kept! { fn f(a: RasterOptions) -> bool { let RasterOptions { shadows: b, .. } = a; b } }
implements! { RasterOptions: Clone, Copy, Eq, From<trilume::Shading>, PartialEq, Send, Sync, fmt::Debug }

// Film
kept! { fn f(a: Film) -> Film { a } }
kept! { const fn f() -> u32 { Film::MAX_SAMPLES } }
kept! { const fn f() -> usize { Film::MAX_PIXELS } }
kept! { fn f(a: trilume::Size) -> Result<Film> { Film::new(a) } }
kept! { fn f(a: trilume::Size, b: trilume::Area) -> Result<Film> { Film::tile(a, b) } }
kept! { fn f(a: &Film) -> trilume::Size { Film::size(a) } }
kept! { fn f(a: &Film) -> trilume::Area { Film::area(a) } }
kept! { fn f(a: &Film) -> u32 { Film::samples(a) } }
kept! { fn f(a: &Film) -> impl ExactSizeIterator<Item = trilume::Radiance> { Film::radiance(a) } }
kept! { fn f(a: &mut Film, b: &Film) -> Result<()> { Film::paste(a, b) } }
kept! { fn f(a: &Film, b: f32, c: trilume::ToneCurve, d: trilume::PixelFormat) -> Result<Picture> { Film::develop(a, b, c, d) } }
kept! { fn f(a: &Film, b: impl AsRef<path::Path>) -> Result<()> { Film::save_exr(a, b) } }
kept! { fn f(a: &Film) -> Vec<u8> { Film::to_bytes(a) } }
kept! { fn f(a: &[u8]) -> Result<Film> { Film::from_bytes(a) } }
implements! { Film: Clone, PartialEq, Send, Sync, fmt::Debug }

// Math
kept! { fn f(a: Math) -> Math { a } }
kept! { fn f() -> Math { Math::Float } }
kept! { fn f() -> Math { Math::Fixed } }
implements! { Math: Clone, Copy, Default, Eq, PartialEq, Send, Sync, fmt::Debug }

// Picture
kept! { fn f(a: Picture) -> Picture { a } }
kept! { fn f(a: &Picture, b: Panel) -> Result<(Vec<u8>, Picture)> { Picture::dither(a, b) } }
kept! { fn f(a: trilume::Size, b: trilume::PixelFormat, c: Vec<u8>) -> Result<Picture> { Picture::new(a, b, c) } }
kept! { fn f(a: &Picture) -> trilume::Size { Picture::size(a) } }
kept! { fn f(a: &Picture) -> trilume::PixelFormat { Picture::format(a) } }
kept! { fn f<'this>(a: &'this Picture) -> &'this [u8] { Picture::bytes(a) } }
kept! { fn f(a: Picture) -> Vec<u8> { Picture::into_bytes(a) } }
kept! { fn f<'this>(a: &'this Picture) -> borrow::Cow<'this, [[u8; 3]]> { Picture::to_rgb8(a) } }
kept! { fn f(a: &Picture, b: impl AsRef<path::Path>) -> Result<()> { Picture::save_png(a, b) } }
implements! { Picture: Clone, Eq, PartialEq, Send, Sync, fmt::Debug }

// PreparedModel
kept! { fn f(a: PreparedModel) -> PreparedModel { a } }
kept! { fn f(a: &Model, b: Math) -> Result<PreparedModel> { PreparedModel::new(a, b) } }
kept! { fn f(a: Baked, b: Math) -> PreparedModel { PreparedModel::from_baked(a, b) } }
kept! { fn f(a: &trilume::Sdf<'_, f32>, b: Option<(Material, Vec<Image>)>, c: Math) -> Result<PreparedModel> { PreparedModel::from_sdf(a, b, c) } }
kept! { fn f(a: Volume, b: Transfer) -> PreparedModel { PreparedModel::from_volume(a, b) } }
kept! { fn f(a: &PreparedModel) -> Math { PreparedModel::math(a) } }
kept! { fn f<'this>(a: &'this PreparedModel) -> Option<&'this Baked> { PreparedModel::baked(a) } }
kept! { fn f<'this>(a: &'this PreparedModel) -> Vec<trilume::Object<'this, f32>> { PreparedModel::objects(a) } }
kept! { fn f<'this>(a: &'this PreparedModel) -> Result<Vec<trilume::Object<'this, f32>>> { PreparedModel::traced_objects(a) } }
kept! { fn f(a: &PreparedModel) -> bool { PreparedModel::has_lamps(a) } }
kept! { fn f(a: &PreparedModel) -> bool { PreparedModel::is_unlit(a) } }
kept! { fn f(a: &PreparedModel) -> Transform { PreparedModel::to_source(a) } }
implements! { PreparedModel: Send, Sync, fmt::Debug }
implements! { Scene<'a>: From<&'a PreparedModel> }

// Reel
kept! { fn f<'long: 'a, 'a>(a: Reel<'long>) -> Reel<'a> { a } }
kept! { const fn f<'a>() -> usize { Reel::<'a>::MAX_FRAMES } }
kept! { const fn f<'a>() -> f64 { Reel::<'a>::USUAL_FRAME_SECONDS } }
kept! { fn f<'a>(a: &'a Model, b: Math, c: &Moment<'a>, d: Option<usize>) -> Result<Reel<'a>> { Reel::<'a>::new(a, b, c, d) } }
kept! { fn f<'a>(a: &Baked, b: Math, c: &Moment<'a>, d: Option<usize>) -> Result<Reel<'a>> { Reel::<'a>::from_baked(a, b, c, d) } }
kept! { fn f<'a>(a: &Reel<'a>) -> f64 { Reel::<'a>::frame_seconds(a) } }
kept! { fn f<'a>(a: &Reel<'a>) -> impl ExactSizeIterator<Item = Result<PreparedModel>> { Reel::<'a>::frames(a) } }
kept! { fn f<'a>(a: &Reel<'a>, b: usize) -> Option<Result<PreparedModel>> { Reel::<'a>::frame(a, b) } }
implements! { Reel<'a>: Send, Sync, fmt::Debug }

// Renderer
kept! { fn f(a: Renderer) -> Renderer { a } }
kept! { fn f<'s>(a: &mut Renderer, b: impl Into<Scene<'s>>, c: &[Ray], d: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Vec<Option<Hit>>> { Renderer::nearest_hits(a, b, c, d) } }
kept! { fn f<'s>(a: &mut Renderer, b: impl Into<Scene<'s>>, c: &[Ray], d: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Vec<bool>> { Renderer::any_hits(a, b, c, d) } }
kept! { fn f<R: trilume::Real>(a: &mut Renderer, b: &trilume::Scene<'_, R>, c: &trilume::Camera<R>, d: trilume::Size, e: &trilume::TraceOptions<R>, f: trilume::PixelFormat, g: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Picture> { Renderer::trace::<R>(a, b, c, d, e, f, g) } }
kept! { fn f(a: &mut Renderer, b: &trilume::Scene<'_, f32>, c: &trilume::Camera<f32>, d: &trilume::TraceOptions<f32>, e: &mut Film, f: u32, g: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<()> { Renderer::expose(a, b, c, d, e, f, g) } }
kept! { const fn f() -> usize { Renderer::MAX_THREADS } }
kept! { fn f() -> Renderer { Renderer::new() } }
kept! { fn f(a: Renderer, b: usize) -> Renderer { Renderer::threads(a, b) } }
kept! { fn f(a: Renderer, b: u32) -> Renderer { Renderer::band_rows(a, b) } }
kept! { fn f<R: trilume::Real, F: trilume::Format>(a: &mut Renderer, b: &trilume::Scene<'_, R>, c: &trilume::Camera<R>, d: trilume::Size, e: impl Into<RasterOptions>, f: F, g: &mut [F::Pixel]) -> Result<()> { Renderer::draw::<R, F>(a, b, c, d, e, f, g) } }
kept! { fn f<R: trilume::Real>(a: &mut Renderer, b: &trilume::Scene<'_, R>, c: &trilume::Camera<R>, d: trilume::Size, e: impl Into<RasterOptions>, f: trilume::PixelFormat) -> Result<Picture> { Renderer::render::<R>(a, b, c, d, e, f) } }
implements! { Renderer: Default, Send, Sync, fmt::Debug }

// Shot
kept! { fn f<'long: 'a, 'a>(a: Shot<'long>) -> Shot<'a> { a } }
kept! { const fn f<'a>() -> f64 { Shot::<'a>::DEFAULT_FOV_DEGREES } }
kept! { fn f<'a>() -> Shot<'a> { Shot::<'a>::new() } }
kept! { fn f<'a>(a: Shot<'a>, b: trilume::Size) -> Shot<'a> { Shot::<'a>::size(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: trilume::Shading) -> Shot<'a> { Shot::<'a>::shading(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: Effects<'a>) -> Shot<'a> { Shot::<'a>::effects(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: trilume::PixelFormat) -> Shot<'a> { Shot::<'a>::pixel_format(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: [f64; 3]) -> Shot<'a> { Shot::<'a>::eye(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: [f64; 3]) -> Shot<'a> { Shot::<'a>::target(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: f64) -> Shot<'a> { Shot::<'a>::fov_degrees(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: Camera) -> Shot<'a> { Shot::<'a>::camera(a, b) } }
kept! { fn f<'a>(a: Shot<'a>, b: f64) -> Shot<'a> { Shot::<'a>::turntable_degrees(a, b) } }
kept! { fn f<'a>(a: Shot<'a>) -> Shot<'a> { Shot::<'a>::frontal(a) } }
kept! { fn f<'a>(a: Shot<'a>, b: Tracing) -> Shot<'a> { Shot::<'a>::tracing(a, b) } }
kept! { fn f<'a, 's>(a: &Shot<'a>, b: impl Into<Scene<'s>>, c: &mut Renderer) -> Result<Picture> { Shot::<'a>::take(a, b, c) } }
kept! { fn f<'a, 's>(a: &Shot<'a>, b: impl Into<Scene<'s>>, c: &mut Renderer, d: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Picture> { Shot::<'a>::take_with_progress(a, b, c, d) } }
kept! { fn f<'a, 's>(a: &Shot<'a>, b: impl Into<Scene<'s>>, c: &mut Renderer, d: &mut Film, e: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<()> { Shot::<'a>::expose(a, b, c, d, e) } }
kept! { fn f<'own, 'a>(a: &Shot<'own>, b: impl Into<Scene<'a>>, c: &mut Renderer, d: impl FnMut(f64) -> ops::ControlFlow<()>) -> Result<Survey> { Shot::<'own>::survey(a, b, c, d) } }
implements! { Shot<'a>: Clone, Copy, Default, Send, Sync, fmt::Debug }

// Tracing
kept! { fn f(a: Tracing) -> Tracing { a } }
kept! { const fn f() -> u32 { Tracing::WHITTED_SAMPLES } }
kept! { const fn f() -> u32 { Tracing::PATH_SAMPLES } }
kept! { fn f() -> Tracing { Tracing::whitted() } }
kept! { fn f() -> Tracing { Tracing::path() } }
kept! { fn f(a: Tracing, b: u32) -> Tracing { Tracing::samples(a, b) } }
kept! { fn f(a: Tracing, b: u32) -> Tracing { Tracing::seed(a, b) } }
kept! { fn f(a: Tracing, b: trilume::Filter) -> Tracing { Tracing::filter(a, b) } }
kept! { fn f(a: Tracing, b: u32) -> Tracing { Tracing::bounces(a, b) } }
kept! { fn f(a: Tracing, b: f64) -> Tracing { Tracing::aperture(a, b) } }
kept! { fn f(a: Tracing, b: f64) -> Tracing { Tracing::focus(a, b) } }
kept! { fn f(a: Tracing, b: f64) -> Tracing { Tracing::occlusion(a, b) } }
kept! { fn f(a: Tracing, b: f32) -> Tracing { Tracing::exposure(a, b) } }
kept! { fn f(a: Tracing, b: trilume::ToneCurve) -> Tracing { Tracing::tone(a, b) } }
implements! { Tracing: Clone, Copy, Send, Sync, fmt::Debug }

// cornell_box
kept! { fn f() -> Model { cornell_box() } }

// sample_model
kept! { fn f() -> Model { sample_model() } }

// save_movie
kept! { fn f(a: impl AsRef<path::Path>, b: impl ExactSizeIterator<Item = Result<Picture>>, c: f64) -> Result<()> { save_movie(a, b, c) } }
