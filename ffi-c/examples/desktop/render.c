/* Draws a model file on all cores, and saves a PNG: render MODEL OUT.png */

#include <stdio.h>
#include <trilume.h>

enum { WIDTH = 800, HEIGHT = 600 };

static uint8_t pixels[WIDTH * HEIGHT * 4];

static const tl_light_desc lights[] = {
    {.size = sizeof *lights, .kind = TL_LIGHT_AMBIENT, .intensity = 0.25f},
    {.size = sizeof *lights, .kind = TL_LIGHT_DIRECTIONAL, .towards = {2, 3, 1}, .intensity = 0.8f}};

static tl_status draw(const tl_model *model, const tl_band_desc *band) {
    tl_vec3 center;
    float radius;
    tl_status status = tl_model_bounding_sphere(model, &center, &radius);
    if (status != TL_OK) return status;

    const tl_vec3 eye = tl_vec3_add(center, tl_vec3_scale((tl_vec3){1.5f, 1, 2}, radius));
    const tl_camera_desc camera = {
        .size = sizeof camera, .eye = eye, .target = center, .near_plane = radius, .far_plane = 4 * radius};
    const tl_object_desc object = {.size = sizeof object, .model = model};
    const tl_scene_desc scene = {.size = sizeof scene, .background = TL_RGB(24, 28, 36),
                                 .objects = &object, .object_count = 1, .lights = lights, .light_count = 2};
    const tl_frame_desc view = {.size = sizeof view, .width = WIDTH, .height = HEIGHT,
                                .shading = TL_SHADING_PHONG, .scene = &scene, .camera = &camera};

    tl_renderer renderer;
    tl_renderer_init(&renderer, 0);
    status = tl_renderer_draw(&renderer, &view, band);
    tl_renderer_free(&renderer);
    return status;
}

static int fail(const char *cause) {
    fprintf(stderr, "render: %s\n", cause);
    return 1;
}

int main(int argc, char **argv) {
    const tl_load_desc options = {
        .size = sizeof options, .texture_format = TL_FORMAT_RGBA8888, .max_texture_size = 2048};
    const tl_band_desc band = {.size = sizeof band, .format = TL_FORMAT_RGBA8888,
                               .area = {0, 0, WIDTH, HEIGHT}, .pixels = pixels, .pixel_bytes = sizeof pixels};
    tl_model model;
    tl_message message;

    if (argc != 3) return fail("give a model file and the PNG file to write");
    if (tl_model_load(&model, argv[1], &options, &message) != TL_OK) return fail(message.text);
    for (size_t index = 0; tl_model_warning(&model, index, &message) == TL_OK; index++) {
        fprintf(stderr, "render: warning: %s\n", message.text);
    }

    const char *cause = NULL;
    tl_status status;
    if (tl_check_output(argv[2], &message) != TL_OK) cause = message.text;
    else if ((status = draw(&model, &band)) != TL_OK) cause = tl_status_text(status);
    else if (tl_band_save_png(&band, argv[2], &message) != TL_OK) cause = message.text;
    tl_model_free(&model);
    return cause ? fail(cause) : 0;
}
