/* Takes the place of spin.c, and has the same program in Rust do the work. */

#include "board.h"
#include "model.h"

bool spin_in_rust(const uint8_t *file, size_t bytes, int32_t frames, uint32_t *workspace, size_t words,
                  send_pixels *send);

bool spin(int frames, send_pixels *send) {
    static uint32_t workspace[MODEL_TLM_WORKSPACE_WORDS];
    return spin_in_rust(model_tlm, sizeof model_tlm, frames, workspace, MODEL_TLM_WORKSPACE_WORDS, send);
}
