// `truce-host check`: what any well-formed plugin gets right. Everything here is [main].
#pragma once

#include "render.h"

// Prints {"start": name} before each check and {"check": name, "ok": bool, "detail": text} after it. True if all pass.
bool host_check(const char *bundle);

enum { CHECK_MAX_INSTANCES = 8 };

// One check in progress. Its instances and memory go when it ends.
typedef struct {
  host_library_t *library;
  host_instance_t *instances[CHECK_MAX_INSTANCES];
  void **memory;
  uint32_t instance_count, memory_count;
  uint32_t seed;
  char detail[1024]; // why it failed, or why it had nothing to test
} check_t;

// Each gives whether it passed.
typedef bool check_function_t(check_t *check);
check_function_t check_factory, check_lifecycle, check_many_instances, check_param_defaults, check_param_text,
    check_param_flush, check_finite_output, check_sample_rates, check_layouts, check_in_place, check_oversize_blocks,
    check_zero_blocks, check_double_precision, check_state_round_trip, check_damaged_state,
    check_state_while_processing, check_editor;

// Keeps the first detail, and gives false.
__attribute__((format(printf, 2, 3))) bool check_fail(check_t *check, const char *format, ...);
// Gives true.
bool check_skip(check_t *check, const char *reason);

// Both give null on failure, with the detail set.
host_instance_t *check_create(check_t *check);
host_instance_t *check_create_active(check_t *check);

bool check_activate(check_t *check, host_instance_t *instance, host_setup_t setup);

// Gives `memory`, which is freed when the check ends.
void *check_keep(check_t *check, void *memory);

// From 0 up to 1, the same on every run.
double check_random(check_t *check);

// Whether it is one that a host would let a user change.
static inline bool check_is_settable(const host_param_t *param) { return !param->read_only && !param->hidden; }

// The value at a position from 0 to 1 along the parameter's range.
double check_value_at(const host_param_t *param, double position);
bool check_values_agree(const host_param_t *param, double a, double b);

// Adds an event at `offset` for each settable parameter but bypass. A position of NaN means a random one for each.
void check_add_params(check_t *check, const host_instance_t *instance, host_events_t *events, int32_t offset,
                      double position);

// Noise, with notes and controllers if the plugin takes them, a running transport, and room for the output.
host_render_t check_stimulus(check_t *check, const host_instance_t *instance, uint32_t frames);
bool check_render(check_t *check, host_instance_t *instance, const host_render_t *render);
// Renders a stimulus.
bool check_play(check_t *check, host_instance_t *instance, uint32_t frames);
