/* Runs a fragment of the manual, sample.c, among the names that the firmware example has. */

#include "check.h"
#include "model.h"

enum { WIDTH = 320, HEIGHT = 240 };

static tl_model model;
static tl_fx_frame frame;
static const tl_fx_light_desc lights[] = {
    {.size = sizeof *lights, .kind = TL_LIGHT_AMBIENT},
    {.size = sizeof *lights, .kind = TL_LIGHT_DIRECTIONAL, .towards = {0, TL_FX(1), TL_FX(1)}}};
static const tl_fx_camera_desc camera = {.size = sizeof camera, .eye = {0, 0, TL_FX(3.6)}};
static const tl_fx_object_desc object = {.size = sizeof object, .model = &model};
static tl_fx_scene_desc scene = {
    .size = sizeof scene, .objects = &object, .object_count = 1, .lights = lights, .light_count = 2};
static tl_fx_frame_desc view = {
    .size = sizeof view, .width = WIDTH, .height = HEIGHT, .scene = &scene, .camera = &camera};

static bool sample(void) {
#include "sample.c"
    return true;
}

int main(void) {
    OK(tl_model_open(&model, model_tlm, sizeof model_tlm));
    CHECK(sample());
}
