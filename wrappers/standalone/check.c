// The lines are those of `truce-host check`. A check gives null, or its failure as text that JSON need not escape.
#include <stdlib.h>

#include "core/params.h"
#include "editor/editor.h"
#include "engine.h"
#include "offline.h"
#include "system.h"

enum { BLOCKS = 24, LONGEST_BLOCK = 512 };

static const char *fault_of(truce_core_t *core) {
  char report[PROBLEM_TEXT];
  truce_service(core);
  return truce_take_report(core, report, sizeof report) ? "the plugin reported a problem" : NULL;
}

// Noise and notes, in blocks of many lengths.
static const char *play(truce_core_t *core, uint32_t layout, uint32_t sample_rate) {
  static float noise[LONGEST_BLOCK];
  const float *inputs[TRUCE_MAX_CHANNELS];
  for (size_t i = 0; i < COUNT_OF(inputs); i++) inputs[i] = noise;
  engine_init(core, layout);
  if (!engine_activate((timing_t){sample_rate, LONGEST_BLOCK})) return "it refused to start";
  uint32_t seed = 1;
  for (uint32_t block = 0; block < BLOCKS; block++) {
    for (size_t i = 0; i < COUNT_OF(noise); i++)
      noise[i] = (float)(int32_t)(seed = seed * 1664525 + 1013904223) * 0x1p-32f;
    engine_begin(&(engine_block_t){.frames = block % 2 ? LONGEST_BLOCK : 1 + seed % LONGEST_BLOCK, .inputs = inputs});
    engine_midi(0, (uint8_t[]){block % 4 < 2 ? 0x90 : 0x80, (uint8_t)(48 + block / 4 * 5 + block % 2), 100}, 3);
    engine_end();
  }
  return fault_of(core);
}

static const char *check_sample_rates(truce_core_t *core) {
  static const uint32_t RATES[] = {8000, 44100, 48000, 96000, 192000, 384000};
  const char *failure = NULL;
  for (size_t i = 0; !failure && i < COUNT_OF(RATES); i++) failure = play(core, 0, RATES[i]);
  return failure;
}

static const char *check_layouts(truce_core_t *core) {
  const char *failure = NULL;
  for (uint32_t i = 0; !failure && i < truce_plugin.layout_count; i++) failure = play(core, i, 48000);
  return failure;
}

static const char *check_parameter_ends(truce_core_t *core) {
  const char *failure = NULL;
  for (int end = 0; !failure && end <= 1; end++) {
    for (uint32_t i = 0; i < truce_plugin.bypass_index; i++) truce_set_param(core, i, truce_param_denormalise(i, end));
    failure = play(core, 0, 48000);
  }
  return failure;
}

// What the app does from one run to the next.
static const char *check_state(truce_core_t *core) {
  for (uint32_t i = 0; i < truce_plugin.bypass_index; i++) truce_set_param(core, i, truce_param_denormalise(i, 0.7));
  size_t size;
  uint8_t *state = truce_save_state(core, &size);
  truce_core_t *next = truce_create();
  const char *failure = state && next && truce_load_state(next, state, size) ? NULL : "it refused its own state";
  for (uint32_t i = 0; !failure && i < truce_plugin.bypass_index; i++)
    if (truce_get_param(next, i) != truce_get_param(core, i)) failure = "a parameter came back with another value";
  if (!failure) failure = play(next, 0, 48000);
  if (next) truce_destroy(next);
  free(state);
  return failure;
}

static const char *check_editor(truce_core_t *core) {
  truce_editor_t *editor = truce_editor_create(core, &(truce_editor_owner_t){0});
  const bool is_missing = truce_plugin.has_editor && (!editor || truce_editor_size(editor).width == 0);
  truce_editor_destroy(editor);
  return is_missing ? "the editor could not be made" : fault_of(core);
}

bool offline_check(truce_core_t *core) {
  static const struct {
    const char *name;
    const char *(*run)(truce_core_t *core);
  } CHECKS[] = {
      {"sample-rates", check_sample_rates}, {"layouts", check_layouts}, {"parameter-ends", check_parameter_ends},
      {"state-round-trip", check_state},    {"editor", check_editor},
  };
  bool all_passed = true;
  for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
    printf("{\"start\":\"%s\"}\n", CHECKS[i].name);
    fflush(stdout);
    const char *failure = CHECKS[i].run(core);
    printf("{\"check\":\"%s\",\"ok\":%s,\"detail\":\"%s\"}\n", CHECKS[i].name, failure ? "false" : "true",
           failure ? failure : "");
    all_passed &= !failure;
  }
  return all_passed;
}
