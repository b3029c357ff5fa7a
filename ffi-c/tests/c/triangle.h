/* A valid frame of one triangle, whose fields a test can spoil. */

#ifndef TRIANGLE_H
#define TRIANGLE_H

#include "check.h"

enum { SIDE = 8 };

static const TL(vec3) corners[] = {XYZ(-9, -9, -2), XYZ(9, -9, -2), XYZ(0, 9, -2)};
static uint16_t indices[] = {0, 1, 2}, pixels[SIDE * SIDE], depth[SIDE * SIDE];
static TL_MEMORY(memory, TL_FRAME_BYTES(2, 2, TL_WORKSPACE_WORDS(0, 0)) + TL_ANTIALIAS_BYTES(SIDE, SIDE));

static TL(mesh) mesh;
static TL(frame) frame;
static TL(mesh_desc) arrays = {
    .size = sizeof arrays, .positions = corners, .position_count = 3, .indices16 = indices, .index_count = 3};
static TL(texture_desc) texture = {
    .size = sizeof texture, .width = 1, .height = 3, .texels = indices, .texel_bytes = sizeof indices};
static TL(material_desc) material = {.size = sizeof material, .texture = &texture};
static TL(object_desc) object = {.size = sizeof object, .mesh = &mesh, .material = &material};
static TL(light_desc) light = {.size = sizeof light};
static TL(camera_desc) camera = {.size = sizeof camera};
static TL(scene_desc) scene = {
    .size = sizeof scene, .objects = &object, .object_count = 1, .lights = &light, .light_count = 1};
static TL(frame_desc) view = {
    .size = sizeof view, .width = SIDE, .height = SIDE, .scene = &scene, .camera = &camera};
static tl_band_desc band = {.size = sizeof band, .area = {0, 0, SIDE, SIDE}, .pixels = pixels,
                            .pixel_bytes = sizeof pixels, .depth = depth, .depth_bytes = sizeof depth};

static tl_status make_mesh(void) { return TL(mesh_init)(&mesh, &arrays); }
static tl_status begin(void) { return TL(frame_begin)(&frame, &view, memory, sizeof memory); }
static tl_status draw(void) { return TL(frame_draw)(&frame, &band); }

static inline uint16_t drawn_pixel(void) {
    OK(begin());
    OK(draw());
    return pixels[SIDE * SIDE / 2];
}

#endif
