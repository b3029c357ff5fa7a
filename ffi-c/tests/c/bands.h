/* Drawing pictures, and writing them to the standard output. */

#ifndef BANDS_H
#define BANDS_H

#include "check.h"

#ifdef SMALL /* for Valgrind, which is slow */
enum { WIDTH = 12, HEIGHT = 9 };
#else
enum { WIDTH = 64, HEIGHT = 48 };
#endif
enum { STRIDE = WIDTH + 3, BAND_ROWS = 7 };
static const size_t bytes_a_pixel[] = {2, 2, 3, 4, 1};

/* Buffers that end with their last pixel, so that the sanitizer sees a step past it. */
static tl_band_desc new_band(uint32_t format, uint32_t rows, size_t stride) {
    const size_t count = (rows - 1) * stride + WIDTH, each = bytes_a_pixel[format];
    const size_t pixel_bytes = count * each, depth_bytes = count * (each <= 2 ? 2 : 4);
    char *depth = malloc(depth_bytes);
    /* Vector loads reach into the gaps between rows, and Valgrind cannot tell that those lanes are masked. */
    for (size_t index = 0; format == TL_FORMAT_RGBA8888 && index < count; index++) {
        if (index % stride >= WIDTH) memset(depth + 4 * index, 0, 4);
    }
    return (tl_band_desc){sizeof(tl_band_desc), format, {0, 0, WIDTH, rows}, stride,
                          malloc(pixel_bytes), pixel_bytes, depth, depth_bytes};
}

static void write_rows(const tl_band_desc *band) {
    const size_t each = bytes_a_pixel[band->format];
    for (size_t row = 0; row < band->area.height; row++) {
        CHECK(fwrite((char *)band->pixels + row * band->stride * each, each, WIDTH, stdout) == WIDTH);
    }
}

static void free_band(const tl_band_desc *band) { free(band->pixels), free(band->depth); }

#define IN_BANDS(format, work)                                                                         \
    do {                                                                                               \
        tl_band_desc band = new_band(format, BAND_ROWS, STRIDE);                                       \
        for (tl_area rest = {0, 0, WIDTH, HEIGHT}; tl_area_next_band(&rest, BAND_ROWS, &band.area);) { \
            work;                                                                                      \
            write_rows(&band);                                                                         \
        }                                                                                              \
        free_band(&band);                                                                              \
    } while (0)

#define WHOLE(format, stride, work)                                 \
    do {                                                            \
        const tl_band_desc band = new_band(format, HEIGHT, stride); \
        work;                                                       \
        write_rows(&band);                                          \
        free_band(&band);                                           \
    } while (0)

typedef tl_status begin_t(TL(frame) *, const TL(frame_desc) *, void *, size_t);

static void rasterize(begin_t *begin, const TL(frame_desc) *view, uint32_t format) {
    TL(frame) frame;
    size_t bytes;
    OK(TL(frame_bytes)(view, &bytes));
    void *memory = malloc(bytes);
    OK(begin(&frame, view, memory, bytes));
    IN_BANDS(format, OK(TL(frame_draw)(&frame, &band)));
    free(memory);
}

#endif
