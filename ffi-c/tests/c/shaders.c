/* What a shader is given, against closed forms, and what becomes of the values that it sets. */

#include "triangle.h"

typedef struct {
    TL(vec3) color;
    uint32_t alpha;
    size_t seen;
} paint_t;

static const uint8_t texel[] = {255, 0, 255, 204};
static uint8_t rgba[SIDE * SIDE][4];
static uint32_t depth32[SIDE * SIDE];
static TL(shader) shader;
static paint_t paint;

static void check_and_paint(TL(fragment) *fragments, size_t count, void *context) {
    paint_t *own = context;
    for (TL(fragment) *at = fragments; at < fragments + count; at++, own->seen++) {
        /* With a field of view of 90 degrees, pixels are half a unit wide at this distance. */
        const double x = VALUE(at->position.x), y = VALUE(at->position.y);
        CHECK(fabs(2 * x - floor(2 * x) - 0.5) < 0.02 && fabs(2 * y - floor(2 * y) - 0.5) < 0.02);
        NEAR(at->position.z, -2);
        AT(at->normal, 0, 0, 1);
        NEAR(at->uv.x, (x + 9) / 18), NEAR(at->uv.y, (y + 9) / 18);
        CHECK(!memcmp(at->texel, texel, sizeof texel));
        AT(at->color, 0.5, 0, 0.5);
        CHECK(material.alpha == TL_ALPHA_OPAQUE || at->alpha == (material.alpha == TL_ALPHA_CUTOUT ? 255 : 204));
        at->color = own->color, at->alpha = own->alpha;
    }
}

static void check_painted(TL(vec3) color, uint32_t alpha, int red, int green, int blue) {
    paint = (paint_t){color, alpha, 0};
    OK(begin()), OK(draw());
    CHECK(paint.seen == COUNT(rgba));
    for (size_t index = 0; index < COUNT(rgba); index++) {
        CHECK(rgba[index][0] == red && rgba[index][1] == green && rgba[index][2] == blue);
    }
}

static void refusals(void) {
    object.shader = &shader;
    REFUSED(begin(), UNINITIALIZED);
    REFUSED(TL(shader_init)(&shader, NULL, &paint), NULL);
    OK(TL(shader_init)(&shader, check_and_paint, &paint));
    REFUSED(TL(frame_begin_textured)(&frame, &view, memory, sizeof memory), LEFT_OUT);
    /* A descriptor from before there were shaders ends sooner. */
    object.size = offsetof(TL(object_desc), shader);
    OK(begin()), OK(draw()), CHECK(paint.seen == 0);
    object.size = sizeof object;
}

int main(void) {
    static const TL(vec2) uvs[] = {{0, 0}, {R(1), 0}, {R(0.5), R(1)}};
    arrays.uvs = uvs, arrays.uv_count = 3, OK(make_mesh());
    texture.format = band.format = TL_FORMAT_RGBA8888;
    texture.height = 1, texture.texels = texel, texture.texel_bytes = sizeof texel;
    band.pixels = rgba, band.pixel_bytes = sizeof rgba, band.depth = depth32, band.depth_bytes = sizeof depth32;
    light.intensity = R(0.5), camera.fov = R(PI / 2), scene.background = TL_RGB(0, 100, 0);
    refusals();

    check_painted(VEC(0.2, 0.4, 0.6), 0, 51, 102, 153);
    check_painted(VEC(-3, 7, 1), 0, 0, 255, 255);
#ifndef FIXED
    check_painted(VEC(NAN, INFINITY, -INFINITY), 0, 0, 255, 0);
#endif
    material.alpha = TL_ALPHA_CUTOUT;
    check_painted(VEC(1, 0, 0), 127, 0, 100, 0);
    check_painted(VEC(1, 0, 0), 128, 255, 0, 0);
    material.alpha = TL_ALPHA_BLEND;
    check_painted(VEC(1, 0, 0), 51, 51, 80, 0);
    check_painted(VEC(1, 0, 0), 256, 255, 0, 0);
    return 0;
}
