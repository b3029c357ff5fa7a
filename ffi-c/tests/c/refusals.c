/* Mistakes get a status, and structs of other releases work. */

#include "model.h"
#include "triangle.h"

static void meshes(void) {
    WITH(arrays.positions, NULL, make_mesh(), NULL);
    WITH(arrays.positions, (const void *)((const char *)corners + 1), make_mesh(), MISALIGNED);
    WITH(arrays.position_count, SIZE_MAX, make_mesh(), TOO_LARGE);
    WITH(arrays.position_count, 2, make_mesh(), BAD_INDEX);
    WITH(arrays.index_count, 2, make_mesh(), INVALID);
    WITH(arrays.indices32, (const void *)memory, make_mesh(), INVALID);
    WITH(arrays.primitive, 3, make_mesh(), UNKNOWN_CONSTANT);
    WITH(arrays.normals, corners, make_mesh(), TOO_SHORT);
    WITH(arrays.color_count, 3, make_mesh(), NULL);
    REFUSED(begin(), UNINITIALIZED);
    OK(make_mesh());
}

static void scenes(void) {
    WITH(view.scene, NULL, begin(), NULL);
    WITH(view.width, 16385, begin(), TOO_LARGE);
    WITH(view.shading, 6, begin(), UNKNOWN_CONSTANT);
    WITH(scene.object_count, SIZE_MAX, begin(), TOO_SHORT);
    WITH(scene.lights, NULL, begin(), NULL);
    WITH(object.mesh, NULL, begin(), NULL);
    WITH(object.mesh, (const void *)&frame, begin(), UNINITIALIZED);
    WITH(object.solid, TL_SOLID_SPHERE, begin(), INVALID);
    WITH(object.transform.rows[0][0], R(1), begin(), TRANSFORM);
    WITH(material.finish, 5, begin(), UNKNOWN_CONSTANT);
    WITH(material.highlight, 2, begin(), UNKNOWN_CONSTANT);
    WITH(material.shininess, 65536, begin(), TOO_LARGE);
    WITH(texture.height, 4, begin(), TOO_SHORT);
    WITH(texture.format, 5, begin(), UNKNOWN_CONSTANT);
    WITH(light.kind, 4, begin(), UNKNOWN_CONSTANT);
    WITH(light.kind, TL_LIGHT_DIRECTIONAL, begin(), LIGHT);
    WITH(camera.projection, 4, begin(), UNKNOWN_CONSTANT);
    WITH(camera.near_plane, R(200), begin(), CAMERA);
    WITH(camera.eye.y, R(1), begin(), CAMERA);
#ifndef FIXED
    WITH(camera.fov, NAN, begin(), CAMERA);
    WITH(light.intensity, INFINITY, begin(), LIGHT);
#endif
    REFUSED(draw(), UNINITIALIZED);
}

static void bands(void) {
    TL(real) distance;
    tl_area bounds;
    CHECK(drawn_pixel() == 0xffff);
    OK(TL(frame_distance)(&frame, &band, 4, 4, &distance));
    NEAR(distance, 2);
    REFUSED(TL(frame_distance)(&frame, &band, SIDE, 4, &distance), INVALID);
    OK(TL(frame_bounds)(&frame, &bounds));
    CHECK(bounds.width == SIDE);

    tl_changes changes;
    const tl_area clock = {1, 2, 3, 4};
    scene.object_count = 0;
    OK(begin());
    OK(tl_changes_init(&changes, SIDE, SIDE));
    OK(TL(changes_advance)(&changes, &frame, &bounds));
    OK(tl_changes_invalidate(&changes, clock));
    OK(TL(changes_advance)(&changes, &frame, &bounds));
    CHECK(!memcmp(&bounds, &clock, sizeof clock));
    scene.object_count = 1;

    WITH(band.format, 5, draw(), UNKNOWN_CONSTANT);
    WITH(band.format, TL_FORMAT_RGBA8888, draw(), TOO_SHORT);
    WITH(band.pixels, NULL, draw(), NULL);
    WITH(band.pixels, (char *)pixels + 1, draw(), MISALIGNED);
    WITH(band.depth, NULL, draw(), NULL);
    WITH(band.depth_bytes, sizeof depth - 1, draw(), TOO_SHORT);
    WITH(band.stride, SIDE - 1, draw(), INVALID);
    WITH(band.stride, SIZE_MAX, draw(), TOO_LARGE);
    WITH(band.area.y, UINT32_MAX, draw(), TOO_LARGE);
}

/* Each length is a block of its own, so that the sanitizer sees its end. */
static void every_length_of_memory_and_model(void) {
    REFUSED(TL(frame_begin)(&frame, &view, (char *)memory + 1, 4096), MISALIGNED);
    for (size_t bytes = 1; bytes <= sizeof memory; bytes++) {
        void *block = malloc(bytes);
        tl_status status = TL(frame_begin)(&frame, &view, block, bytes);
        if (status == TL_OK) OK(draw());
        else CHECK(status == TL_ERROR_TOO_SHORT && bytes < TL_FRAME_BYTES(1, 1, TL_WORKSPACE_WORDS(0, 0)));
        free(block);
    }
    tl_model model;
    for (size_t bytes = 0; bytes < sizeof model_tlm; bytes++) {
        REFUSED(tl_model_open(&model, model_tlm, bytes), TOO_SHORT);
    }
    REFUSED(tl_model_open(&model, "no model", 8), NOT_BAKED);
}

/* Zeros and garbage both count as a handle that was never made. */
static void handles_that_were_never_made(void) {
    for (int fill = 0; fill <= 0xff; fill += 0x55) {
        tl_model model;
        tl_renderer renderer;
        REFUSED(tl_model_free(memset(&model, fill, sizeof model)), UNINITIALIZED);
        REFUSED(tl_renderer_free(memset(&renderer, fill, sizeof renderer)), UNINITIALIZED);
        memset(&frame, fill, sizeof frame);
        REFUSED(draw(), UNINITIALIZED);
    }
}

static void other_releases(void) {
    WITH(light.size, 0, begin(), STRUCT_SIZE);
    WITH(light.size, UINT32_MAX - 7, begin(), STRUCT_SIZE);
    WITH(object.size, offsetof(TL(object_desc), mesh) + 2, begin(), STRUCT_SIZE);

    /* Older lights, which end before their intensity. */
    const uint32_t older[][3] = {{12, TL_LIGHT_AMBIENT, TL_RGB(255, 0, 0)},
                                 {12, TL_LIGHT_AMBIENT, TL_RGB(0, 0, 255)}};
    scene.lights = (const void *)older, scene.light_count = 2;
    CHECK(drawn_pixel() == 0xf81f);

    struct {
        TL(light_desc) known;
        uint32_t added;
    } newer[] = {{{.size = sizeof *newer, .color = TL_RGB(0, 0, 0)}, 0},
                 {{.size = sizeof *newer, .color = TL_RGB(0, 255, 0)}, 0}};
    scene.lights = &newer->known;
    CHECK(drawn_pixel() == 0x07e0);
    WITH(newer[1].added, 1, begin(), STRUCT_SIZE);
    scene.lights = &light, scene.light_count = 1;

    /* An older answer, which ends before its distance. */
    TL(world) world;
    TL(hit) hit = {.size = offsetof(TL(hit), distance), .distance = R(7)};
    OK(TL(world_init)(&world, &scene, memory, sizeof memory));
    OK(TL(world_nearest_hit)(&world, (TL(ray)){.direction = XYZ(0, 0, -1)}, &hit));
    CHECK(hit.is_hit && hit.distance == R(7));
}

static void files_and_threads(void) {
    tl_model model;
    tl_message message;
    REFUSED(tl_model_load(&model, "missing.obj", NULL, &message), SYSTEM);
    CHECK(strstr(message.text, "missing.obj"));
    REFUSED(tl_model_free(&model), UNINITIALIZED);
    REFUSED(tl_model_load(&model, NULL, NULL, &message), NULL);
    CHECK(!strcmp(message.text, tl_status_text(TL_ERROR_NULL)));
    char long_name[2000] = {0};
    memset(long_name, 0xff, sizeof long_name - 1);
    REFUSED(tl_band_save_png(&band, long_name, &message), SYSTEM);
    CHECK(strlen(message.text) < sizeof message.text);
    FILE *raised = fopen("raised.obj", "w");
    CHECK(fputs("v -1 -1 5\nv 1 -1 5\nv 1 1 5\nv -1 1 5\nf 1 2 3 4\n", raised) >= 0 && !fclose(raised));
    tl_load_desc loading = {.size = sizeof loading, .up = TL_UP_Z};
    WITH(loading.up, 2, tl_model_load(&model, "raised.obj", &loading, NULL), UNKNOWN_CONSTANT);
    TL(vec3) center;
    TL(real) radius;
    OK(tl_model_load(&model, "raised.obj", &loading, NULL));
    OK(TL(model_bounding_sphere)(&model, &center, &radius));
    AT(center, 0, 5, 0);
    OK(tl_model_free(&model));
    OK(tl_model_load(&model, "model.tlm", NULL, &message));
    CHECK(message.text[0] == '\0');
    OK(tl_model_free(&model));
    REFUSED(tl_model_free(&model), UNINITIALIZED);

    tl_renderer renderer;
    OK(tl_renderer_init(&renderer, 2));
    WITH(band.area.height, 4, TL(renderer_draw)(&renderer, &view, &band), INVALID);
    WITH(band.pixel_bytes, 4, TL(renderer_draw)(&renderer, &view, &band), TOO_SHORT);
    WITH(light.kind, TL_LIGHT_DIRECTIONAL, TL(renderer_draw)(&renderer, &view, &band), LIGHT);
    WITH(view.antialias, 3, TL(renderer_draw)(&renderer, &view, &band), INVALID);
    WITH(scene.shadow_count, 1, TL(renderer_draw)(&renderer, &view, &band), NULL);
    WITH(scene.object_count, SIZE_MAX, TL(renderer_draw)(&renderer, &view, &band), OUT_OF_MEMORY);
    OK(tl_renderer_free(&renderer));
    REFUSED(TL(renderer_draw)(&renderer, &view, &band), UNINITIALIZED);
}

int main(void) {
    meshes();
    scenes();
    bands();
    every_length_of_memory_and_model();
    handles_that_were_never_made();
    other_releases();
    files_and_threads();
    for (tl_status status = TL_OK; status <= TL_ERROR_OUT_OF_MEMORY; status++) {
        CHECK(strcmp(tl_status_text(status), tl_status_text(-1)));
    }
    return 0;
}
