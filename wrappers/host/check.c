// Runs the checks, and holds what they share.
#include "check.h"

#include <stdarg.h>
#include <stdlib.h>

#include "json.h"

static const struct {
  const char *name;
  check_function_t *run;
} CHECKS[] = {
    {"factory", check_factory},
    {"lifecycle", check_lifecycle},
    {"many-instances", check_many_instances},
    {"parameter-defaults", check_param_defaults},
    {"parameter-text", check_param_text},
    {"parameter-flush", check_param_flush},
    {"finite-output", check_finite_output},
    {"sample-rates", check_sample_rates},
    {"layouts", check_layouts},
    {"in-place", check_in_place},
    {"over-size-blocks", check_oversize_blocks},
    {"zero-blocks", check_zero_blocks},
    {"double-precision", check_double_precision},
    {"state-round-trip", check_state_round_trip},
    {"damaged-state", check_damaged_state},
    {"state-while-processing", check_state_while_processing},
    {"editor", check_editor},
};

bool check_fail(check_t *check, const char *format, ...) {
  if (check->detail[0]) return false;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(check->detail, sizeof check->detail, format, arguments);
  va_end(arguments);
  return false;
}

bool check_skip(check_t *check, const char *reason) { return !check_fail(check, "%s", reason); }

host_instance_t *check_create(check_t *check) {
  host_instance_t *instance = host_create(check->library, (host_options_t){0});
  if (instance)
    check->instances[check->instance_count++] = instance;
  else
    check_fail(check, "it could not be created, or could not describe itself");
  return instance;
}

bool check_activate(check_t *check, host_instance_t *instance, host_setup_t setup) {
  return host_activate(instance, setup) ||
         check_fail(check, "it refused %g Hz with blocks of %u frames", setup.sample_rate, setup.max_frames);
}

host_instance_t *check_create_active(check_t *check) {
  host_instance_t *instance = check_create(check);
  host_setup_t setup = {.sample_rate = 48000, .max_frames = 256};
  return instance && check_activate(check, instance, setup) ? instance : NULL;
}

void *check_keep(check_t *check, void *memory) {
  check->memory = host_resize(check->memory, (check->memory_count + 1) * sizeof *check->memory);
  return check->memory[check->memory_count++] = memory;
}

// Gives each instance its last main-thread call, in which it reports any fault.
static bool clean_up(check_t *check, bool passed) {
  const char *misbehaviour = NULL;
  while (check->instance_count > 0) {
    host_instance_t *instance = check->instances[--check->instance_count];
    host_notices_t notices = host_idle(instance);
    if (notices.misbehaviour) misbehaviour = notices.misbehaviour;
    if (!host_destroy(instance)) misbehaviour = "it kept hold of the host's objects after its last release";
  }
  while (check->memory_count > 0) free(check->memory[--check->memory_count]);
  free(check->memory);
  if (!passed || !misbehaviour) return passed;
  check->detail[0] = 0;
  return check_fail(check, "%s", misbehaviour);
}

static void announce(const char *name) {
  json_begin_line();
  json_text("start", name);
  json_end_line();
}

static bool report(const char *name, bool passed, const char *detail) {
  json_begin_line();
  json_text("check", name);
  json_bool("ok", passed);
  json_text("detail", detail);
  json_end_line();
  return passed;
}

bool host_check(const char *bundle) {
  announce("load");
  const char *error = NULL;
  host_library_t *library = host_open(bundle, &error);
  if (!report("load", library != NULL, library ? "" : error)) return false;

  bool all_passed = true;
  for (size_t i = 0; i < sizeof CHECKS / sizeof *CHECKS; i++) {
    announce(CHECKS[i].name);
    check_t check = {.library = library, .seed = 1};
    bool passed = clean_up(&check, CHECKS[i].run(&check));
    all_passed &= report(CHECKS[i].name, passed, check.detail);
  }

  // A thread or a timer that outlives the library crashes in the pause.
  announce("unload");
  host_close(library);
  host_sleep(100);
  host_pump_events();
  library = host_open(bundle, &error);
  if (library) host_close(library);
  return report("unload", !error, error ? error : "") && all_passed;
}
