// Builds instances off the audio thread and hands them over. State loads and recovery from faults both come this way.
#include <stdlib.h>
#include <string.h>

#include "internal.h"
#include "params.h"

static bool migrate(truce_vm_t *vm, double *values, const truce_state_t *state) {
  for (uint32_t i = 0, id; i < state->value_count && !vm->fault; i++) {
    const double value = truce_state_value(state, i, &id);
    truce_dsp_stage_value(vm, id, value);
  }
  if (vm->fault || !truce_dsp_migrate_state(vm, state->version)) return false;
  for (uint32_t i = 0; i < truce_plugin.bypass_index && !vm->fault; i++) {
    values[i] = truce_param_clamp(i, truce_dsp_staged_value(vm, truce_plugin.params[i].id));
  }
  return !vm->fault;
}

static bool restore(truce_instance_t *instance, double *values, truce_extras_t *extras, const truce_state_t *outdated) {
  truce_vm_t *vm = &instance->vm;
  uint8_t *inbox = truce_instance_reserve(instance, extras->custom_size);
  if (!inbox) return false;
  if (extras->custom_size) memcpy(inbox, extras->custom, extras->custom_size);
  truce_dsp_stage_data(vm);
  if (outdated && !(migrate(vm, values, outdated) && truce_keep_reply(vm, extras))) return false;
  for (uint32_t i = 0; i < truce_plugin.bypass_index && !vm->fault; i++) truce_dsp_set_param(vm, i, values[i]);
  if (vm->fault || !truce_dsp_load_state(vm)) return false;
  for (uint32_t port = 0; port < truce_plugin.file_port_count; port++) {
    if (extras->paths[port]) truce_instance_load_file(instance, port, extras->paths[port]);
  }
  return !vm->fault;
}

truce_instance_t *truce_build_instance(truce_core_t *core, double *values, truce_extras_t *extras,
                                       const truce_state_t *outdated) {
  truce_instance_t *instance = truce_instance_create(&core->reports);
  if (!instance || restore(instance, values, extras, outdated)) return instance;
  if (instance->file_bytes > TRUCE_FILE_RATION) {
    // A song with some of its files is better than none. Files load last, so the state has been migrated.
    truce_instance_destroy(instance);
    if (!(instance = truce_instance_create(&core->reports))) return NULL;
    instance->rations_files = true;
    if (restore(instance, values, extras, NULL)) return instance;
  }
  if (instance->vm.fault) truce_report_fault(&core->reports, &instance->vm, "The state was not loaded.");
  truce_instance_destroy(instance);
  return NULL;
}

void truce_free_retired(truce_core_t *core) {
  for (truce_instance_t *instance = atomic_exchange(&core->retired, NULL), *next; instance; instance = next) {
    next = instance->next_retired;
    truce_instance_destroy(instance);
  }
}

void truce_install_instance(truce_core_t *core, truce_instance_t *instance) {
  core->newest = instance;
  if (core->active) {
    truce_instance_activate(instance, &core->setup);
    truce_publish_timing(core, instance);
    truce_instance_destroy(atomic_exchange(&core->incoming, instance));
  } else {
    truce_instance_destroy(core->player.instance);
    core->player.instance = instance;
  }
}

// Keeps what the broken instance can still save, or failing that, what was last saved or loaded.
static void rebuild(truce_core_t *core) {
  double *values = truce_copy_values(core);
  if (!values) return;
  truce_extras_t salvaged = {.paths = core->extras.paths};
  truce_instance_t *instance = NULL;
  if (truce_capture_custom(core, &salvaged)) instance = truce_build_instance(core, values, &salvaged, NULL);
  if (!instance) instance = truce_build_instance(core, values, &core->extras, NULL);
  if (instance)
    truce_install_instance(core, instance);
  else
    truce_report(&core->reports, "The plugin cannot restart with its own state", "It is silent until one is loaded.");
  free(salvaged.custom);
  free(values);
}

void truce_recover(truce_core_t *core) {
  truce_instance_t *instance = core->newest;
  const truce_health_t health = instance->health;
  if (atomic_exchange(&core->output_was_not_finite, false)) {
    truce_report(&core->reports, "process() wrote NaN or infinity", "The host got silence in its place.");
  }
  if (health == TRUCE_FAULTED && !instance->fault_reported) {
    instance->fault_reported = true;
    truce_report_fault(&core->reports, &instance->vm, "The plugin is silent until it has restarted.");
  }
  if (atomic_exchange(&core->needs_recovery, false) && health != TRUCE_HEALTHY) rebuild(core);
}

void truce_request_service(truce_core_t *core) {
  core->needs_service = true;
  core->notices |= TRUCE_NOTICE_SERVICE;
}

void truce_service(truce_core_t *core) {
  truce_os_lock(&core->mutex);
  core->needs_service = false;
  truce_free_retired(core);
  truce_recover(core);
  truce_os_unlock(&core->mutex);
}
