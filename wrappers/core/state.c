// Saving and loading.
#include <stdlib.h>
#include <string.h>

#include "internal.h"

void truce_free_extras(truce_extras_t *extras) {
  for (uint32_t port = 0; extras->paths && port < truce_plugin.file_port_count; port++) free(extras->paths[port]);
  free(extras->paths);
  free(extras->custom);
}

uint8_t *truce_save_state(truce_core_t *core, size_t *size) {
  truce_os_lock(&core->mutex);
  truce_capture_custom(core, &core->extras);
  double *values = truce_copy_values(core);
  const truce_slice_t custom = {core->extras.custom, core->extras.custom_size};
  uint8_t *bytes = values ? truce_state_encode(values, custom, core->extras.paths, size) : NULL;
  if (!bytes) truce_report(&core->reports, "The state is too large to save", "The limit is 256 MB.");
  free(values);
  truce_os_unlock(&core->mutex);
  return bytes;
}

// With a null after it, so that it serves for text too.
static void *duplicate(truce_slice_t slice) {
  uint8_t *copy = calloc(1, (size_t)slice.size + 1);
  if (copy && slice.size) memcpy(copy, slice.bytes, slice.size);
  return copy;
}

static bool read_extras(const truce_state_t *state, truce_extras_t *extras) {
  extras->custom = duplicate(state->custom);
  extras->custom_size = state->custom.size;
  extras->paths = calloc(truce_plugin.file_port_count + 1, sizeof *extras->paths);
  if (!extras->custom || !extras->paths) return false;
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    const truce_slice_t path = truce_state_path(state, truce_plugin.file_ports[port].id);
    if (path.size && !(extras->paths[port] = duplicate(path))) return false;
  }
  return true;
}

// A plugin whose state is only parameters plays on through a load, as it would through automation.
static bool apply(truce_core_t *core, const truce_state_t *state, double *values, truce_extras_t *extras,
                  bool keeps_bypass) {
  truce_instance_t *instance = NULL;
  if (truce_plugin.loads_state || truce_plugin.file_port_count || core->newest->health != TRUCE_HEALTHY) {
    instance = truce_build_instance(core, values, extras, state->version < truce_plugin.state_version ? state : NULL);
    if (!instance) return false;
    truce_recover(core);
  }
  for (uint32_t i = 0; i < truce_plugin.bypass_index + !keeps_bypass; i++) truce_set_param(core, i, values[i]);
  if (instance) truce_install_instance(core, instance);
  const truce_extras_t replaced = core->extras;
  core->extras = *extras;
  *extras = replaced;
  core->revision++;
  return true;
}

static bool load(truce_core_t *core, const uint8_t *bytes, size_t size, bool keeps_bypass) {
  truce_state_t state;
  if (!truce_state_decode(bytes, size, &state)) return false;
  truce_extras_t extras = {0};
  double *values = malloc(truce_plugin.param_count * sizeof *values);
  bool loaded = values && read_extras(&state, &extras);
  if (loaded) {
    truce_state_values(&state, values);
    truce_os_lock(&core->mutex);
    truce_free_retired(core);
    loaded = apply(core, &state, values, &extras, keeps_bypass);
    if (core->reports.unread) truce_request_service(core);
    truce_os_unlock(&core->mutex);
  }
  truce_free_extras(&extras);
  free(values);
  return loaded;
}

bool truce_load_state(truce_core_t *core, const uint8_t *bytes, size_t size) { return load(core, bytes, size, false); }

bool truce_load_preset(truce_core_t *core, const uint8_t *bytes, size_t size) { return load(core, bytes, size, true); }
