/*
 * Plays an arm of twice the size, whose elbow is one unit above its shoulder. "Bend" turns that a
 * quarter about +Z from 1 to 3 seconds, as a blend shape swells. puppet.rs draws the same pictures.
 */

#include "bands.h"
#include "model.h"
#include "moving.h"

static uint32_t memory[MOVING_TLM_PUPPET_WORDS];
static tl_rig rig;
static tl_animation bend;
static TL(puppet) puppet;
static size_t elbow;

static void draw(uint32_t skinning) {
    tl_model model;
    OK(TL(puppet_model)(&puppet, skinning, &model));
    const TL(object_desc) object = {.size = sizeof object, .model = &model};
    const TL(light_desc) light = {.size = sizeof light, .kind = TL_LIGHT_POINT, .position = XYZ(1, 2, 2)};
    const TL(scene_desc) scene = {
        .size = sizeof scene, .objects = &object, .object_count = 1, .lights = &light, .light_count = 1};
    const TL(camera_desc) camera = {.size = sizeof camera, .eye = XYZ(0, 3, 8), .target = XYZ(0, 3, 0),
                                    .fov = R(0.875), .near_plane = R(1), .far_plane = R(16)};
    const TL(frame_desc) view = {
        .size = sizeof view, .width = WIDTH, .height = HEIGHT, .scene = &scene, .camera = &camera};
    rasterize(TL(frame_begin), &view, TL_FORMAT_RGB888);
}

static void require_pose(double hand_x, double hand_y, double swelling) {
    TL(mat4) place;
    TL(real) weight;
    OK(TL(puppet_place)(&puppet, elbow, &place));
    AT(TL(mat4_transform_point)(place, VEC(0, 1, 0)), hand_x, hand_y, 0);
    OK(TL(puppet_weight)(&puppet, 0, &weight));
    NEAR(weight, swelling);
}

static void opening(void) {
    char name[5];
    size_t words;
    TL(real) seconds;
    REFUSED(tl_rig_open(&rig, model_tlm, sizeof model_tlm), NOT_ANIMATED);
    REFUSED(tl_rig_open(&rig, moving_tlm, sizeof moving_tlm - 1), TOO_SHORT);
    REFUSED(TL(puppet_init)(&puppet, &rig, memory, COUNT(memory)), UNINITIALIZED);
    OK(tl_rig_open(&rig, moving_tlm, sizeof moving_tlm));

    OK(tl_rig_animation_at(&rig, 0, &bend));
    REFUSED(tl_animation_name(&bend, name, 4), TOO_SHORT);
    OK(tl_animation_name(&bend, name, sizeof name));
    CHECK(!strcmp(name, "Bend"));
    REFUSED(tl_rig_animation_at(&rig, 2, &bend), NOT_FOUND);
    REFUSED(tl_rig_animation(&rig, "\xff", &bend), NOT_FOUND);
    REFUSED(tl_rig_animation(&rig, NULL, &bend), NULL);
    REFUSED(TL(animation_duration)(&bend, &seconds), UNINITIALIZED);
    OK(tl_rig_animation(&rig, "Bend", &bend));
    OK(TL(animation_duration)(&bend, &seconds));
    NEAR(seconds, 3);
    OK(TL(animation_looped)(&bend, R(7.5), &seconds));
    NEAR(seconds, 1.5);
    REFUSED(tl_rig_node(&rig, "knee", &elbow), NOT_FOUND);
    OK(tl_rig_node(&rig, "elbow", &elbow));

    OK(TL(puppet_words)(&rig, &words));
    CHECK(words <= COUNT(memory));
    REFUSED(TL(puppet_init)(&puppet, &rig, memory, words - 1), TOO_SHORT);
    REFUSED(TL(puppet_init)(&puppet, &rig, (void *)((char *)memory + 2), words), MISALIGNED);
    OK(TL(puppet_init)(&puppet, &rig, memory, words));
}

static void playing(void) {
    TL(pose) pose;
    require_pose(0, 4, 0.5);
    draw(TL_SKINNING_LINEAR);
    OK(TL(puppet_play)(&puppet, &bend, R(2)));
    require_pose(-sqrt(2), 2 + sqrt(2), 0.5);
    draw(TL_SKINNING_LINEAR);
    OK(TL(puppet_play)(&puppet, &bend, R(9)));
    require_pose(-2, 2, 1);
    draw(TL_SKINNING_DUAL_QUATERNION);

    OK(TL(puppet_pose)(&puppet, elbow, &pose));
    pose.translation.y = R(2);
    OK(TL(puppet_set_pose)(&puppet, elbow, pose));
    OK(TL(puppet_set_weight)(&puppet, 0, R(3)));
    require_pose(-2, 4, 3);
    draw(TL_SKINNING_LINEAR);
    OK(TL(puppet_rest)(&puppet));
    require_pose(0, 4, 0.5);
}

static void mistakes(void) {
    TL(pose) pose = TL(pose_identity)();
    TL(mat4) place;
    tl_model model;
    REFUSED(TL(puppet_pose)(&puppet, 99, &pose), NOT_FOUND);
    REFUSED(TL(puppet_set_pose)(&puppet, 99, pose), NOT_FOUND);
    REFUSED(TL(puppet_place)(&puppet, SIZE_MAX, &place), NOT_FOUND);
    REFUSED(TL(puppet_set_weight)(&puppet, 1, 0), NOT_FOUND);
    REFUSED(TL(puppet_model)(&puppet, 2, &model), UNKNOWN_CONSTANT);
    pose.translation.x = R(30000);
    OK(TL(puppet_set_pose)(&puppet, elbow, pose));
    REFUSED(TL(puppet_model)(&puppet, TL_SKINNING_LINEAR, &model), INVALID);
#ifndef FIXED
    pose.scale.x = NAN;
    REFUSED(TL(puppet_set_pose)(&puppet, elbow, pose), INVALID);
    REFUSED(TL(puppet_set_weight)(&puppet, 0, INFINITY), INVALID);
    REFUSED(TL(puppet_play)(&puppet, &bend, NAN), INVALID);
#endif
}

static void loading(void) {
    tl_model model;
    OK(tl_model_open(&model, moving_tlm, sizeof moving_tlm));
    REFUSED(tl_model_rig(&model, &rig), INVALID);
    OK(tl_model_load(&model, "model.tlm", NULL, NULL));
    REFUSED(tl_model_rig(&model, &rig), NOT_ANIMATED);
    OK(tl_model_free(&model));
    OK(tl_model_load(&model, "moving.tlm", NULL, NULL));
    OK(tl_model_rig(&model, &rig));
    OK(TL(puppet_init)(&puppet, &rig, memory, COUNT(memory)));
    draw(TL_SKINNING_LINEAR);
    OK(tl_model_free(&model));
}

int main(void) {
    opening();
    playing();
    mistakes();
    loading();
    return 0;
}
