/* Mistakes in effects, and effects that a lean frame leaves out, get a status. */

#include "glass.h"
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

static void untextured_frames(tl_status (*call)(TL(frame) *, const TL(frame_desc) *, void *, size_t)) {
#define BEGIN() call(&frame, &view, memory, sizeof memory)
    REFUSED(BEGIN(), LEFT_OUT);
    material.texture = NULL, OK(BEGIN());
    for (uint32_t alpha = TL_ALPHA_CUTOUT; alpha <= TL_ALPHA_ADD; alpha++) {
        WITH(material.alpha, alpha, BEGIN(), LEFT_OUT);
    }
    WITH(scene.transparent_background, 1, BEGIN(), LEFT_OUT);
    WITH(scene.fog_end, R(9), BEGIN(), LEFT_OUT);
    material.texture = &texture;

    /* Alpha that was baked into a model counts too, unless a material replaces it. */
    static tl_model glass;
    static const TL(material_desc) opaque = {.size = sizeof opaque};
    OK(tl_model_open(&glass, glass_tlm, sizeof glass_tlm));
    object.mesh = NULL, object.model = &glass, object.material = NULL;
    REFUSED(BEGIN(), LEFT_OUT), OK(begin_lean());
    object.material = &opaque, OK(BEGIN());
    object.mesh = &mesh, object.model = NULL, object.material = &material;
    CHECK(strstr(tl_status_text(TL_ERROR_LEFT_OUT), "alpha and fog need frame_begin_textured"));
}

static void textured_frames(void) {
    WITH(texture.sampling, TL_SAMPLING_BILINEAR, begin_lean(), LEFT_OUT);
    WITH(texture.wrap_u, 3, begin_lean(), UNKNOWN_CONSTANT);
    WITH(texture.pattern, TL_PATTERN_NOISE, begin_lean(), LEFT_OUT);
    WITH(material.relief, &texture, begin_lean(), LEFT_OUT);
    WITH(material.mapping, TL_MAPPING_TOP, begin_lean(), LEFT_OUT);
    WITH(material.alpha, 4, begin_lean(), UNKNOWN_CONSTANT);
    WITH(scene.linear_light, 1, begin_lean(), LEFT_OUT);
    WITH(scene.fog_start, R(1), begin_lean(), INVALID);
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
    untextured_frames(TL(frame_begin_flat));
    untextured_frames(TL(frame_begin_gouraud_be));
    textured_frames();
    return 0;
}
