#include "common.h"

#include <stdlib.h>

static _Thread_local uint64_t dice;

void seed_dice(uint64_t seed) { dice = seed; }

uint32_t roll(uint32_t sides) {
  dice = dice * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)((dice >> 32) * sides >> 32);
}

void fail(const char *problem) {
  fprintf(stderr, "FAILED: %s\n", problem);
  _Exit(1);
}
