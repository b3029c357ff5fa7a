/* A model reads only its own folder, says what it left out, and is never written over. */

#define _POSIX_C_SOURCE 200809L
#include <sys/stat.h>
#include <unistd.h>

#include "check.h"

static uint8_t pixel[3] = {200, 0, 0};
static const tl_band_desc band = {
    .size = sizeof band, .format = TL_FORMAT_RGB888, .area = {0, 0, 1, 1}, .pixels = pixel, .pixel_bytes = 3};
static tl_message message;

static void write_text(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(text, file) >= 0 && !fclose(file));
}

/* Draws the one unlit pixel at the middle of a model. */
static void draw(const tl_model *model) {
    const tl_object_desc object = {.size = sizeof object, .model = model};
    const tl_scene_desc scene = {.size = sizeof scene, .objects = &object, .object_count = 1};
    const tl_camera_desc camera = {.size = sizeof camera, .eye = {0, 0, 3}};
    const tl_frame_desc view = {.size = sizeof view, .width = 1, .height = 1, .shading = TL_SHADING_UNLIT,
                                .scene = &scene, .camera = &camera};
    tl_renderer renderer;
    OK(tl_renderer_init(&renderer, 1));
    OK(tl_renderer_draw(&renderer, &view, &band));
    OK(tl_renderer_free(&renderer));
}

static bool is_red(void) { return pixel[0] == 200 && pixel[1] == 0 && pixel[2] == 0; }

static void reading(void) {
    tl_model model;
    tl_load_desc options = {.size = sizeof options, .texture_format = TL_FORMAT_RGB888, .asset_root = "."};
    OK(tl_model_load(&model, "table/table.obj", &options, &message));
    REFUSED(tl_model_warning(&model, 0, &message), NOT_FOUND);
    draw(&model);
    CHECK(is_red());
    OK(tl_model_free(&model));

    /* A descriptor that ends before the field, as the first release's does. */
    options.size = offsetof(tl_load_desc, asset_root);
    OK(tl_model_load(&model, "table/table.obj", &options, &message));
    OK(tl_model_warning(&model, 0, &message));
    CHECK(strstr(message.text, "red.png") && strstr(message.text, "asset_root"));
    REFUSED(tl_model_warning(&model, 1, &message), NOT_FOUND);
    draw(&model);
    CHECK(!is_red());
    OK(tl_model_free(&model));

    options.size = sizeof options, options.asset_root = "nowhere";
    REFUSED(tl_model_load(&model, "table/table.obj", &options, &message), SYSTEM);
    CHECK(strstr(message.text, "nowhere"));
}

static void writing(void) {
    const tl_load_desc options = {.size = sizeof options, .texture_format = TL_FORMAT_RGB888, .asset_root = "."};
    const char *const inputs[] = {"red.png", "link.png", "table/../red.png", "table/table.mtl", "model.tlm"};
    tl_model table, baked;
    OK(tl_model_load(&table, "table/table.obj", &options, NULL));
    OK(tl_model_load(&baked, "model.tlm", NULL, NULL));
    pixel[0] = 0;
    for (size_t index = 0; index < COUNT(inputs); index++) {
        REFUSED(tl_check_output(inputs[index], NULL), INVALID);
        REFUSED(tl_band_save_png(&band, inputs[index], &message), INVALID);
        CHECK(strstr(message.text, "is an input"));
    }
    REFUSED(tl_check_output("nowhere/out.png", &message), SYSTEM);
    OK(tl_check_output("unwritten.png", &message));
    CHECK(access("unwritten.png", F_OK));
    OK(tl_model_free(&table));
    OK(tl_model_free(&baked));
    OK(tl_check_output("red.png", &message));

    OK(tl_model_load(&table, "table/table.obj", &options, NULL));
    draw(&table);
    CHECK(is_red());
    OK(tl_model_free(&table));
}

int main(void) {
    CHECK(!mkdir("table", 0777) || !access("table", F_OK));
    OK(tl_band_save_png(&band, "red.png", NULL));
    CHECK(!symlink("red.png", "link.png") || !access("link.png", F_OK));
    write_text("table/table.mtl", "newmtl top\nKd 1 1 1\nmap_Kd ../red.png\n");
    write_text("table/table.obj",
               "mtllib table.mtl\nusemtl top\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0.5 0.5\nf 1/1 2/1 3/1\n");
    reading();
    writing();
    return 0;
}
