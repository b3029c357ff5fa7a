/* Takes the place of spin.c, and links the board and the model but no Trilume. */

#include "board.h"
#include "model.h"

bool spin(int frames, send_pixels *send) {
    send((const void *)model_tlm, (size_t)frames);
    return true;
}
