/* Writes a picture for each effect. effects.rs draws the same in Rust. */

#include "bands.h"
#include "model.h"

enum { MAP_SIDE = 64 };

static tl_renderer renderer;
static tl_model torus;
static TL(mesh) square;
static uint8_t texels[1024];
static const TL(texture_desc) picture = {.size = sizeof picture, .format = TL_FORMAT_RGBA8888, .width = 8,
                                         .height = 4, .texels = texels, .texel_bytes = sizeof texels};
static const TL(material_desc) matt = {.size = sizeof matt};
static TL(texture_desc) texture;
static TL(material_desc) ground, ring;
static TL(object_desc) objects[] = {{.size = sizeof *objects, .mesh = &square, .material = &ground},
                                    {.size = sizeof *objects, .model = &torus, .material = &ring}};
static const TL(light_desc) lights[] = {
    {.size = sizeof *lights, .intensity = R(0.25)},
    {.size = sizeof *lights, .kind = TL_LIGHT_DIRECTIONAL, .towards = XYZ(1, 2, 1), .intensity = R(0.5)},
    {.size = sizeof *lights, .kind = TL_LIGHT_SPOT, .position = XYZ(-2, 4, 0), .direction = XYZ(1, -2, 0),
     .outer = R(0.75)}};
static const TL(scene_desc) plain = {.size = sizeof plain, .background = TL_RGB(20, 30, 40), .objects = objects,
                                     .object_count = 2, .lights = lights, .light_count = 3};
static TL(scene_desc) scene;
static const TL(camera_desc) camera = {
    .size = sizeof camera, .eye = XYZ(1, 2, 5), .fov = R(0.875), .near_plane = R(1), .far_plane = R(16)};
static TL(frame_desc) view = {
    .size = sizeof view, .width = WIDTH, .height = HEIGHT, .scene = &scene, .camera = &camera};

static void reset(void) { texture = picture, ground = ring = matt, scene = plain; }

static void make_geometry(void) {
    static const TL(vec3) corners[] = {XYZ(-3, -1, -3), XYZ(-3, -1, 3), XYZ(3, -1, 3), XYZ(3, -1, -3)};
    static const TL(vec2) uvs[] = {{R(-1), R(-1)}, {R(-1), R(2)}, {R(2), R(2)}, {R(2), R(-1)}};
    static const uint16_t indices[] = {0, 1, 2, 0, 2, 3};
    const TL(mesh_desc) arrays = {.size = sizeof arrays, .positions = corners, .position_count = 4,
                                  .uvs = uvs, .uv_count = 4, .indices16 = indices, .index_count = 6};
    OK(TL(mesh_init)(&square, &arrays));
    OK(tl_model_open(&torus, model_tlm, sizeof model_tlm));
    for (size_t index = 0; index < sizeof texels; index++) texels[index] = (uint8_t)(index * index * 37 / 7);
}

/* In bands, and then on all cores. */
static void show(void) {
    rasterize(TL(frame_begin), &view, TL_FORMAT_RGBA8888);
    WHOLE(TL_FORMAT_RGBA8888, WIDTH, OK(TL(renderer_draw)(&renderer, &view, &band)));
}

static void textures(void) {
    reset(), ground.texture = &texture, texture.repeats = R(2.5);
    for (texture.sampling = TL_SAMPLING_NEAREST; texture.sampling <= TL_SAMPLING_ANISOTROPIC; texture.sampling++) {
        show();
    }
    texture = picture, texture.wrap_u = TL_WRAP_CLAMP, texture.wrap_v = TL_WRAP_MIRROR, show();
    texture = picture, texture.texel_bytes = 12;
    for (texture.pattern = TL_PATTERN_CHECKER; texture.pattern <= TL_PATTERN_WOOD; texture.pattern++) show();
    texture.pattern = TL_PATTERN_CHECKER, texture.sampling = TL_SAMPLING_NEAREST, show();
}

/* With everything linked, and then lean. */
static void show_lean(void) {
    rasterize(TL(frame_begin), &view, TL_FORMAT_RGB565);
    rasterize(TL(frame_begin_textured), &view, TL_FORMAT_RGB565);
}

static void lean_frames(void) {
    reset(), ground.texture = &texture, texture.format = TL_FORMAT_RGB565, scene.light_count = 2;
    for (texture.palette_bits = 4; texture.palette_bits <= 8; texture.palette_bits += 4) show_lean();
    texture = picture, texture.wrap_u = TL_WRAP_CLAMP, texture.wrap_v = TL_WRAP_MIRROR, texture.repeats = R(1.5);
    show_lean();
    ground.alpha = TL_ALPHA_CUTOUT, ground.threshold = 60, show_lean();
    ring.transparency = 100;
    for (uint32_t alpha = TL_ALPHA_BLEND; alpha <= TL_ALPHA_ADD; alpha++) ring.alpha = alpha, show_lean();
    scene.fog_start = R(4), scene.fog_end = R(8), scene.transparent_background = 1, show_lean();
}

static void by_normal(TL(fragment) *fragments, size_t count, void *context) {
    for (TL(fragment) *at = fragments; at < fragments + count; at++) {
        at->color = (TL(vec3)){at->normal.y, at->color.y, at->position.x};
        at->alpha = at->normal.x > 0 ? *(uint32_t *)context : 255;
    }
}

static void shaders(void) {
    TL(shader) shader;
    uint32_t alpha = 90;
    OK(TL(shader_init)(&shader, by_normal, &alpha));
    reset(), objects[1].shader = &shader, show();
    ring.alpha = TL_ALPHA_BLEND, show();
    objects[1].shader = NULL;
}

static void materials(void) {
    reset(), ring.texture = &texture, texture.repeats = R(5);
    for (ring.mapping = TL_MAPPING_FRONT; ring.mapping <= TL_MAPPING_SOLID; ring.mapping++) show();
    reset(), ground.relief = &texture, show();
    ground.relief_kind = TL_RELIEF_BUMPS, ground.relief_strength = R(0.125), show();
    reset(), ground.texture = &texture, ground.alpha = TL_ALPHA_CUTOUT, show();
    ground.threshold = 60, show();
    reset(), ring.transparency = 100;
    for (ring.alpha = TL_ALPHA_BLEND; ring.alpha <= TL_ALPHA_ADD; ring.alpha++) show();
}

static void surroundings(void) {
    reset(), scene.linear_light = 1, show();
    reset(), scene.transparent_background = 1, show();
    reset(), scene.fog_end = R(8), show();
    scene.fog_start = R(4), scene.fog_color = TL_RGB(200, 210, 220), show();
    reset(), ring.finish = TL_FINISH_METAL, scene.environment = &texture, show();

    static TL_MEMORY(memory, TL_WORLD_BYTES(2, 3, 2, 0));
    const TL(tracer_desc) shot = {.size = sizeof shot, .width = WIDTH, .height = HEIGHT, .camera = &camera};
    TL(world) world;
    TL(tracer) tracer;
    scene.object_count = 1, ground.finish = TL_FINISH_METAL, scene.fog_end = R(16);
    OK(TL(world_init)(&world, &scene, memory, sizeof memory));
    OK(TL(tracer_init)(&tracer, &world, &shot));
    IN_BANDS(TL_FORMAT_RGB888, OK(TL(tracer_draw)(&tracer, &band)));
    WHOLE(TL_FORMAT_RGB888, WIDTH, OK(TL(renderer_trace)(&renderer, &scene, &shot, &band)));
}

static void shadows_and_antialiasing(void) {
    static TL_MEMORY(memory, TL_FRAME_BYTES(2, 3, TL_WORKSPACE_WORDS(0, 0)) + 2 * TL_SHADOW_BYTES +
                                 TL_ANTIALIAS_BYTES(WIDTH, 3));
    static uint16_t depths[2][MAP_SIDE * MAP_SIDE];
    static TL(shadow) maps[2];
    TL(shadow_desc) desc = {
        .size = sizeof desc, .light = 1, .side = MAP_SIDE, .depths = depths[0], .depth_count = COUNT(*depths)};
    reset(), scene.shadows = maps, scene.shadow_count = 1;
    OK(TL(shadow_draw)(&maps[0], &scene, &desc, memory, sizeof memory)), show();
    desc.softness = TL_NO_SOFTNESS, desc.region_center = VEC(0, -0.5, 0), desc.region_radius = R(2);
    OK(TL(shadow_draw)(&maps[0], &scene, &desc, memory, sizeof memory)), show();
    desc.light = 2, desc.softness = 3, desc.depths = depths[1], scene.shadow_count = 2;
    OK(TL(shadow_draw)(&maps[1], &scene, &desc, memory, sizeof memory)), show();
    view.antialias = 2, show();

    TL(frame) frame;
    view.antialias = 4, view.antialias_rows = 3;
    OK(TL(frame_begin)(&frame, &view, memory, sizeof memory));
    IN_BANDS(TL_FORMAT_RGB565_BE, OK(TL(frame_draw)(&frame, &band)));
    WHOLE(TL_FORMAT_RGB565_BE, STRIDE, OK(TL(renderer_draw)(&renderer, &view, &band)));
}

int main(void) {
    OK(tl_renderer_init(&renderer, 2));
    make_geometry();
    textures();
    lean_frames();
    shaders();
    materials();
    surroundings();
    shadows_and_antialiasing();
    OK(tl_renderer_free(&renderer));
    return 0;
}
