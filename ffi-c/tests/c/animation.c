/* Tracks, skeletons, blend shapes and skins, against closed forms. */

#include "check.h"

static TL(quat) about_z(double degrees) {
    return TL(quat_from_axis_angle)(VEC(0, 0, 1), R(degrees * PI / 180));
}

#define TURNS(turn, degrees) \
    AT(TL(quat_rotate)(turn, VEC(1, 0, 0)), cos((degrees) * PI / 180), sin((degrees) * PI / 180), 0)

static void tracks(void) {
    /* t cubed, between its slopes. */
    const TL(real) times[] = {R(1), R(3)}, cube[] = {R(3), R(1), R(3), R(27), R(27), R(27)};
    const TL(real) backwards[] = {R(3), R(1)};
    const TL(vec3) stops[] = {XYZ(0, 4, 8), XYZ(4, 0, 8)};
    /* The short way is through 180 degrees, and the first key is twice too long. */
    const TL(quat) turns[] = {{0, 0, R(sqrt(3)), R(1)}, about_z(-120)};
    TL(track) track = {{0}};
    TL(real) number;
    TL(vec3) vector;
    TL(quat) turn;
    REFUSED(TL(track_number_at)(&track, 0, &number), UNINITIALIZED);

    TL(track_desc) keys = {.size = sizeof keys, .times = times, .time_count = 2, .vectors = stops, .value_count = 2};
    OK(TL(track_init)(&track, &keys));
    OK(TL(track_vector_at)(&track, R(1.5), &vector));
    AT(vector, 1, 3, 8);
    OK(TL(track_vector_at)(&track, R(9), &vector));
    AT(vector, 4, 0, 8);
    REFUSED(TL(track_number_at)(&track, 0, &number), INVALID);
    REFUSED(TL(track_rotation_at)(&track, 0, &turn), INVALID);
    REFUSED(TL(track_vector_at)(&track, 0, NULL), NULL);
#ifndef FIXED
    REFUSED(TL(track_vector_at)(&track, NAN, &vector), INVALID);
#endif
    WITH(keys.times, backwards, TL(track_init)(&track, &keys), INVALID);
    WITH(keys.value_count, 1, TL(track_init)(&track, &keys), INVALID);
    WITH(keys.value_count, SIZE_MAX, TL(track_init)(&track, &keys), TOO_LARGE);
    WITH(keys.rotations, turns, TL(track_init)(&track, &keys), INVALID);
    WITH(keys.vectors, NULL, TL(track_init)(&track, &keys), NULL);
    WITH(keys.interpolation, 3, TL(track_init)(&track, &keys), UNKNOWN_CONSTANT);

    keys.interpolation = TL_INTERPOLATION_STEP;
    OK(TL(track_init)(&track, &keys));
    OK(TL(track_vector_at)(&track, R(2.9), &vector));
    AT(vector, 0, 4, 8);

    keys.interpolation = TL_INTERPOLATION_LINEAR, keys.vectors = NULL, keys.rotations = turns;
    OK(TL(track_init)(&track, &keys));
    OK(TL(track_rotation_at)(&track, R(1.5), &turn));
    TURNS(turn, 150);
    TURNS(TL(quat_slerp)(about_z(120), about_z(-120), R(0.75)), 210);

    keys.interpolation = TL_INTERPOLATION_CUBIC, keys.rotations = NULL, keys.numbers = cube, keys.value_count = 6;
    OK(TL(track_init)(&track, &keys));
    OK(TL(track_number_at)(&track, R(2.5), &number));
    NEAR(number, 15.625);
}

static void skeletons(void) {
    uint16_t parents[] = {TL_NO_PARENT, 0, TL_NO_PARENT};
    const TL(pose) shoulder = {XYZ(0, 0, 5), about_z(90), XYZ(2, 2, 2)};
    const TL(pose) poses[] = {shoulder, {XYZ(1, 0, 0), about_z(90), XYZ(3, 1, 1)}, TL(pose_identity)()};
    TL(mat4) places[3];
    OK(TL(skeleton_place)(parents, poses, places, 3));
    AT(TL(mat4_transform_point)(places[1], VEC(1, 0, 0)), -6, 2, 5);
    AT(TL(mat4_transform_point)(places[2], VEC(1, 2, 3)), 1, 2, 3);
    const TL(mat4) halfway = TL(pose_matrix)(TL(pose_lerp)(poses[2], shoulder, R(0.5)));
    AT(TL(mat4_transform_point)(halfway, VEC(1, 1, 0)), 0, 1.5 * sqrt(2), 2.5);
    WITH(parents[1], 1, TL(skeleton_place)(parents, poses, places, 3), INVALID);
    WITH(parents[0], 9, TL(skeleton_place)(parents, poses, places, 3), INVALID);
    REFUSED(TL(skeleton_place)(parents, poses, NULL, 3), NULL);
}

/* Halfway through a twist of 120 degrees, a blend of positions has half the radius. */
static void a_twist(uint32_t skinning, double radius) {
    static const uint16_t owners[] = {0, 1, 9, 9, 1, 0, 0, 0};
    TL(real) weights[] = {R(0.5), R(0.5), 0, 0, R(1), 0, 0, 0};
    TL(skin_desc) desc = {.size = sizeof desc, .vertex_count = 2, .bones = owners, .weights = weights};
    const TL(vec3) swelling[] = {XYZ(4, 0, 0), XYZ(0, 0, 4)};
    TL(vec3) positions[] = {XYZ(1, 0, 1), XYZ(1, 0, 1)}, normals[] = {XYZ(1, 0, 0), XYZ(1, 0, 0)};
    TL(bone) bones[2];
    TL(skin) skin;
    OK(TL(bone_init)(&bones[0], TL(mat4_identity)(), skinning));
    OK(TL(bone_init)(&bones[1], TL(mat4_rotation)(about_z(120)), skinning));
    OK(TL(skin_init)(&skin, &desc));
    OK(TL(add_blend_shape)(positions, swelling, 2, R(0.25)));
    OK(TL(skin_apply)(&skin, bones, 2, positions, normals, 2));
    AT(positions[0], radius, radius * sqrt(3), 1);
    AT(normals[0], 0.5, sqrt(0.75), 0);
    AT(positions[1], -0.5, sqrt(0.75), 2);
    OK(TL(skin_apply)(&skin, bones, 2, positions, NULL, 2));
    AT(positions[1], -0.5, -sqrt(0.75), 2);

    REFUSED(TL(skin_apply)(&skin, bones, 1, positions, normals, 2), TOO_SHORT);
    REFUSED(TL(skin_apply)(&skin, bones, 2, positions, normals, 1), TOO_SHORT);
    REFUSED(TL(add_blend_shape)(positions, NULL, 2, R(1)), NULL);
    REFUSED(TL(bone_init)(bones, TL(mat4_identity)(), 2), UNKNOWN_CONSTANT);
    REFUSED(TL(bone_init)(bones, (TL(mat4)){{{0}}}, skinning), TRANSFORM);
    WITH(weights[0], R(0.25), TL(skin_init)(&skin, &desc), INVALID);
    WITH(desc.bones, NULL, TL(skin_init)(&skin, &desc), NULL);
    REFUSED(TL(skin_apply)(&skin, bones, 2, positions, normals, 2), UNINITIALIZED);
}

int main(void) {
    tracks();
    skeletons();
    a_twist(TL_SKINNING_LINEAR, 0.5);
    a_twist(TL_SKINNING_DUAL_QUATERNION, 1);
    return 0;
}
