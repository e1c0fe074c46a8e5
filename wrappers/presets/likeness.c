#include "likeness.h"

#include <string.h>

// Of a parameter's range: several times what a trip through a float loses.
#define TOLERANCE 1e-6

bool truce_has_values(truce_core_t *core, const double *values) {
  for (uint32_t i = 0; i < truce_plugin.bypass_index; i++) {
    const truce_param_t *param = &truce_plugin.params[i];
    if (__builtin_fabs(truce_get_param(core, i) - values[i]) > TOLERANCE * (param->max - param->min)) return false;
  }
  return true;
}

static bool is_same(truce_slice_t a, truce_slice_t b) {
  return a.size == b.size && (a.size == 0 || memcmp(a.bytes, b.bytes, a.size) == 0);
}

bool truce_has_extras(const truce_state_t *current, const truce_state_t *preset) {
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    const uint32_t id = truce_plugin.file_ports[port].id;
    if (!is_same(truce_state_path(current, id), truce_state_path(preset, id))) return false;
  }
  return preset->custom.size == 0 || is_same(current->custom, preset->custom);
}
