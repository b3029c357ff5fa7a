/* Under a limit on the process's memory, which the sanitizers and Valgrind cannot run with. */

#define _XOPEN_SOURCE 700
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

enum { SIDE = 16384, LIMIT = SIDE * SIDE / 2 * 3 };

int main(void) {
    const struct rlimit limit = {LIMIT, LIMIT};
    CHECK(!setrlimit(RLIMIT_AS, &limit));
    tl_band_desc band = {.size = sizeof band, .format = TL_FORMAT_GRAY8, .area = {0, 0, SIDE, SIDE},
                         .pixels = calloc(SIDE, SIDE), .pixel_bytes = SIDE * SIDE};
    tl_message message;
    REFUSED(tl_band_save_png(&band, "out.png", &message), OUT_OF_MEMORY);
    CHECK(access("out.png", F_OK));

    /* A sparse file, which takes no room on the disk. */
    FILE *file = fopen("large.stl", "w");
    CHECK(file && !ftruncate(fileno(file), LIMIT) && !fclose(file));
    tl_model model;
    REFUSED(tl_model_load(&model, "large.stl", NULL, &message), OUT_OF_MEMORY);
    CHECK(strstr(message.text, "large.stl"));
    OK(tl_model_load(&model, "model.tlm", NULL, &message));
    return tl_model_free(&model);
}
