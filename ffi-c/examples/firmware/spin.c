/* A lit model that tumbles, drawn in bands and in fixed point. */

#include <trilume.h>

#include "board.h"
#include "model.h" /* trilume bake YOUR_MODEL -o model.h */

enum { WIDTH = 320, HEIGHT = 240, BAND_ROWS = 16 };

static uint16_t pixels[WIDTH * BAND_ROWS], depth[WIDTH * BAND_ROWS];
static TL_MEMORY(memory, TL_FRAME_BYTES(1, 2, MODEL_TLM_WORKSPACE_WORDS));
static tl_model model;
static tl_fx_frame frame;

static const tl_fx_material_desc brass = {
    .size = sizeof brass, .color = TL_RGB(230, 128, 51), .specular = TL_RGB(146, 146, 146)};
static const tl_fx_light_desc lights[] = {
    {.size = sizeof *lights, .kind = TL_LIGHT_AMBIENT, .intensity = TL_FX(0.15)},
    {.size = sizeof *lights, .kind = TL_LIGHT_DIRECTIONAL, .intensity = TL_FX(0.7),
     .towards = {TL_FX(0.4), TL_FX(0.6), TL_FX(0.7)}}};
static const tl_fx_camera_desc camera = {
    .size = sizeof camera, .eye = {0, 0, TL_FX(3.6)}, .near_plane = TL_FX(0.5), .far_plane = TL_FX(10)};

bool spin(int frames, send_pixels *send) {
    tl_fx_object_desc object = {.size = sizeof object, .model = &model, .material = &brass};
    const tl_fx_scene_desc scene = {
        .size = sizeof scene, .objects = &object, .object_count = 1, .lights = lights, .light_count = 2};
    const tl_fx_frame_desc view = {
        .size = sizeof view, .width = WIDTH, .height = HEIGHT, .scene = &scene, .camera = &camera};
    tl_band_desc band = {.size = sizeof band, .format = TL_FORMAT_RGB565_BE,
                         .pixels = pixels, .pixel_bytes = sizeof pixels,
                         .depth = depth, .depth_bytes = sizeof depth};

    if (tl_model_open(&model, model_tlm, sizeof model_tlm) != TL_OK) return false;
    for (int number = 1; number <= frames; number++) {
        tl_fx_real angle = number * TL_FX(0.375);
        object.transform = tl_fx_mat4_multiply(tl_fx_mat4_rotation_x(angle), tl_fx_mat4_rotation_y(angle));
        if (tl_fx_frame_begin_gouraud_be(&frame, &view, memory, sizeof memory) != TL_OK) return false;
        for (tl_area rest = {0, 0, WIDTH, HEIGHT}; tl_area_next_band(&rest, BAND_ROWS, &band.area);) {
            if (tl_fx_frame_draw(&frame, &band) != TL_OK) return false;
            send(pixels, band.area.width * band.area.height);
        }
    }
    return true;
}
