// What a build for --stages adds to a plugin. cli/compiler/c/stages.ts writes it.
#pragma once

#include <stdint.h>

typedef struct {
  const char *name;
  const char *location; // "file:line" for a function of the author's, else empty
  uint32_t owner;       // that function's own number, or for library code the number of its caller
} truce_stage_t;

// Stage 0 is everything outside the author's code.
extern const truce_stage_t truce_stages[];
extern const uint32_t truce_stage_count;

// The audio thread writes it, and any thread may read it.
extern volatile uint32_t truce_stage;
