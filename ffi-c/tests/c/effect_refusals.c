/* Mistakes in effects, and effects that a lean frame leaves out, get a status. */

#include "triangle.h"

static tl_status begin_lean(void) { return TL(frame_begin_textured)(&frame, &view, memory, sizeof memory); }

static void effects(void) {
    WITH(texture.sampling, 6, begin(), UNKNOWN_CONSTANT);
    WITH(texture.sampling, TL_SAMPLING_TRILINEAR, begin(), TOO_SHORT);
    WITH(texture.wrap_u, 3, begin(), UNKNOWN_CONSTANT);
    WITH(texture.wrap_v, 3, begin(), UNKNOWN_CONSTANT);
    WITH(texture.palette_bits, 4, begin(), TOO_SHORT);
    WITH(texture.palette_bits, 2, begin(), INVALID);
    WITH(texture.palette_bits, 256, begin(), INVALID);
    WITH(texture.pattern, 4, begin(), UNKNOWN_CONSTANT);
    WITH(texture.pattern, TL_PATTERN_WOOD, begin(), INVALID);
    WITH(material.relief, (const void *)pixels, (memset(pixels, 0, sizeof pixels), begin()), STRUCT_SIZE);
    WITH(material.relief_kind, 2, begin(), UNKNOWN_CONSTANT);
    WITH(material.mapping, 7, begin(), UNKNOWN_CONSTANT);
    WITH(material.alpha, 4, begin(), UNKNOWN_CONSTANT);
    WITH(material.transparency, 256, begin(), TOO_LARGE);
    material.alpha = TL_ALPHA_CUTOUT;
    WITH(material.threshold, 256, begin(), TOO_LARGE);
    material.alpha = TL_ALPHA_OPAQUE;
    WITH(scene.fog_start, R(1), begin(), INVALID);
    WITH(view.antialias, 3, begin(), INVALID);
    WITH(view.antialias, 32, begin(), INVALID);
    view.antialias = 4, view.antialias_rows = UINT32_MAX;
    CHECK(drawn_pixel() == 0xffff);
    WITH(view.width, 4096, begin(), TOO_SHORT);
    view.width = 0, OK(begin()), OK(draw());
    view.width = SIDE, view.antialias = 0;
#ifndef FIXED
    WITH(texture.repeats, NAN, begin(), INVALID);
    WITH(scene.fog_end, NAN, begin(), INVALID);
#endif
}

static void shadows(void) {
    static TL(shadow) maps[2];
    static uint16_t depths[SIDE * SIDE];
    TL(shadow_desc) desc = {.size = sizeof desc, .side = SIDE, .depths = depths, .depth_count = COUNT(depths)};
#define CAST() TL(shadow_draw)(maps, &scene, &desc, memory, sizeof memory)
    REFUSED(CAST(), INVALID);
    light.kind = TL_LIGHT_DIRECTIONAL, light.towards.z = R(1);
    WITH(desc.light, 1, CAST(), INVALID);
    WITH(desc.side, 0, CAST(), INVALID);
    WITH(desc.side, SIDE + 1, CAST(), TOO_SHORT);
    WITH(desc.side, UINT32_MAX, CAST(), TOO_LARGE);
    WITH(desc.softness, 4, CAST(), INVALID);
    WITH(desc.region_radius, R(-1), CAST(), INVALID);
    WITH(desc.depths, NULL, CAST(), NULL);
    WITH(scene.shadow_count, 1, begin(), NULL);
    scene.shadows = maps, scene.shadow_count = 1;
    REFUSED(begin(), UNINITIALIZED);
    OK(CAST()), OK(begin());
    REFUSED(begin_lean(), LEFT_OUT);
    WITH(scene.shadow_count, 2, begin(), UNINITIALIZED);
    WITH(scene.shadow_count, 5, begin(), TOO_LARGE);
    scene.shadows = NULL, scene.shadow_count = 0;
    light.kind = TL_LIGHT_AMBIENT, light.towards.z = 0;
}

static void lean_frames(void) {
    REFUSED(TL(frame_begin_flat)(&frame, &view, memory, sizeof memory), LEFT_OUT);
    REFUSED(TL(frame_begin_gouraud)(&frame, &view, memory, sizeof memory), LEFT_OUT);
    WITH(texture.sampling, TL_SAMPLING_BILINEAR, begin_lean(), LEFT_OUT);
    WITH(texture.wrap_u, TL_WRAP_CLAMP, begin_lean(), LEFT_OUT);
    WITH(texture.wrap_v, TL_WRAP_MIRROR, begin_lean(), LEFT_OUT);
    WITH(texture.pattern, TL_PATTERN_NOISE, begin_lean(), LEFT_OUT);
    WITH(texture.repeats, R(2), begin_lean(), LEFT_OUT);
    WITH(material.relief, &texture, begin_lean(), LEFT_OUT);
    WITH(material.mapping, TL_MAPPING_TOP, begin_lean(), LEFT_OUT);
    WITH(material.alpha, TL_ALPHA_BLEND, begin_lean(), LEFT_OUT);
    WITH(scene.linear_light, 1, begin_lean(), LEFT_OUT);
    WITH(scene.transparent_background, 1, begin_lean(), LEFT_OUT);
    WITH(scene.fog_end, R(9), begin_lean(), LEFT_OUT);
    WITH(scene.environment, &texture, begin_lean(), LEFT_OUT);
    WITH(view.antialias, 4, begin_lean(), LEFT_OUT);
    WITH(light.kind, TL_LIGHT_POINT, begin_lean(), LEFT_OUT);
    WITH(scene.local_viewer, 1, begin_lean(), LEFT_OUT);
    OK(begin_lean());
    WITH(band.format, TL_FORMAT_RGB565_BE, draw(), LEFT_OUT);
}

int main(void) {
    OK(make_mesh());
    effects();
    shadows();
    lean_frames();
    return 0;
}
