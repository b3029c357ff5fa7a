/* What the program needs of a board. qemu.c gives it on QEMU's; give your own on yours. */

#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Sends the next rows to the display. */
typedef void send_pixels(const uint16_t *pixels, size_t count);

/* The program, which the board calls. Returns whether it worked. */
bool spin(int frames, send_pixels *send);

#endif
