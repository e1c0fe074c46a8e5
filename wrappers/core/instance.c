#include "instance.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "os.h"
#include "utf.h"

#define LARGEST_FILE (256u << 20)

void truce_report_fault(truce_reports_t *reports, const truce_vm_t *vm, const char *consequence) {
  char problem[TRUCE_REPORT_SIZE];
  truce_vm_describe_fault(vm, problem, sizeof problem);
  truce_report(reports, problem, consequence);
}

truce_instance_t *truce_instance_create(truce_reports_t *reports) {
  truce_instance_t *instance = calloc(1, sizeof *instance + truce_plugin.file_port_count * sizeof(bool));
  if (!instance || !truce_vm_open(&instance->vm)) {
    truce_report(reports, "Out of memory", "The plugin cannot start.");
    free(instance);
    return NULL;
  }
  instance->vm.reports = reports;
  instance->latency = truce_plugin.initial_latency;
  instance->tail = truce_plugin.initial_tail;
  truce_dsp_start(&instance->vm);
  if (!instance->vm.fault) return instance;
  truce_report_fault(reports, &instance->vm, "The plugin cannot start.");
  truce_instance_destroy(instance);
  return NULL;
}

void truce_instance_destroy(truce_instance_t *instance) {
  if (instance) truce_vm_close(&instance->vm);
  free(instance);
}

// An address that the plugin gave, as a pointer that is safe for `size` bytes. Null after a fault.
static void *locate(truce_vm_t *vm, uint32_t address, uint64_t size) {
  void *bytes = address % 8 == 0 ? truce_vm_bytes(vm, address, size) : NULL;
  if (!bytes && !vm->fault) truce_vm_fail(vm, TRUCE_FAULT_MEMORY, NULL);
  return vm->fault ? NULL : bytes;
}

uint8_t *truce_instance_reserve(truce_instance_t *instance, uint32_t size) {
  truce_vm_t *vm = &instance->vm;
  return vm->fault ? NULL : locate(vm, truce_dsp_reserve_inbox(vm, size), size);
}

bool truce_instance_send_text(truce_instance_t *instance, const char *text) {
  uint8_t *units = truce_instance_reserve(instance, 2 * (uint32_t)truce_utf8_to_utf16(text, NULL));
  if (units) truce_utf8_to_utf16(text, units);
  return units;
}

// Returns why it could not, in the same words as the test driver, or null.
static const char *read_into_inbox(truce_instance_t *instance, const char *path) {
  uint64_t size;
  FILE *file = truce_os_open_file(path, &size);
  if (!file && (errno == ENOENT || errno == ENOTDIR)) return "there is no such file";
  if (!file) return errno == EISDIR ? "it is not a file" : "it cannot be read";
  const char *problem = size > LARGEST_FILE ? "it is larger than 256 MB" : NULL;
  if (!problem && instance->rations_files && instance->file_bytes + size > TRUCE_FILE_RATION)
    problem = "the plugin's files come to more than 768 MB";
  if (!problem) instance->file_bytes += size;
  uint8_t *bytes = problem ? NULL : truce_instance_reserve(instance, (uint32_t)size);
  if (bytes && fread(bytes, 1, size, file) != size) problem = "it cannot be read";
  fclose(file);
  return problem;
}

static void note_files(truce_instance_t *instance) {
  for (uint32_t port = 0; port < truce_plugin.file_port_count && !instance->vm.fault; port++) {
    instance->has_file[port] = truce_dsp_file_is_loaded(&instance->vm, port);
  }
}

void truce_instance_load_file(truce_instance_t *instance, uint32_t port, const char *path) {
  truce_vm_t *vm = &instance->vm;
  if (!truce_instance_send_text(instance, path)) return;
  truce_dsp_name_file(vm, port);
  const char *problem = read_into_inbox(instance, path);
  if (problem && truce_instance_send_text(instance, problem)) truce_dsp_fail_file(vm, port);
  if (!problem && !vm->fault) truce_dsp_load_file(vm, port);
  if (!vm->fault) truce_dsp_collect(vm);
  note_files(instance);
}

void truce_instance_measure(truce_instance_t *instance) {
  truce_vm_t *vm = &instance->vm;
  if (truce_plugin.reports_latency && !vm->fault) {
    const uint32_t latency = truce_dsp_latency(vm);
    if (!vm->fault) instance->latency = latency;
  }
  if (truce_plugin.reports_tail && !vm->fault) {
    const uint32_t tail = truce_dsp_tail(vm);
    if (!vm->fault) instance->tail = tail >= INT32_MAX ? TRUCE_INFINITE_TAIL : tail;
  }
}

static void locate_channels(truce_vm_t *vm, void **channels, uint32_t count, bool is_output, uint32_t frames) {
  const size_t sample_size = truce_plugin.wide ? sizeof(double) : sizeof(float);
  for (uint32_t i = 0; i < count && !vm->fault; i++) {
    channels[i] = locate(vm, truce_dsp_channel_address(vm, is_output, i), TRUCE_MAX_FRAMES * sample_size);
    // Outputs start silent, and the audio thread should not be the first to touch a page.
    if (channels[i]) memset(channels[i], 0, frames * sample_size);
  }
}

void truce_instance_activate(truce_instance_t *instance, const truce_setup_t *setup) {
  truce_vm_t *vm = &instance->vm;
  const uint32_t size_before = vm->size;
  vm->realtime = false;
  if (!vm->fault)
    truce_dsp_activate(vm, setup->sample_rate, setup->max_frames, setup->layout, truce_plugin.min_subblock);
  if (!vm->fault) truce_dsp_collect(vm);
  note_files(instance);
  if (!truce_instance_runs(instance)) return;

  const uint64_t queue_size = TRUCE_QUEUE_CAPACITY * sizeof(truce_event_t);
  instance->notes = locate(vm, truce_dsp_note_queue_address(vm), queue_size);
  instance->changes = locate(vm, truce_dsp_param_queue_address(vm), queue_size);
  instance->sysex = locate(vm, truce_dsp_sysex_address(vm), TRUCE_SYSEX_CAPACITY);
  instance->transport = locate(vm, truce_dsp_transport_address(vm), sizeof *instance->transport);
  locate_channels(vm, instance->inputs, setup->input_channels, false, setup->max_frames);
  locate_channels(vm, instance->outputs, setup->output_channels, true, setup->max_frames);
  truce_instance_measure(instance);
  truce_dsp_audio_path()->verify(vm);
  // reset() may run again on the audio thread, and make its buffers anew while the old ones are still alive.
  for (size_t spare = (size_t)vm->size + size_before; !truce_plugin.resets_realtime; spare /= 2) {
    if (truce_vm_commit(vm, vm->size + spare)) break;
  }
  vm->realtime = true;
  truce_instance_runs(instance);
}

void truce_instance_reset(truce_instance_t *instance) {
  truce_vm_t *vm = &instance->vm;
  if (vm->fault) return;
  if (truce_plugin.resets_realtime) {
    truce_dsp_reset_realtime(vm);
  } else {
    truce_dsp_reset(vm);
    if (!vm->fault) truce_dsp_collect(vm);
    // Needing more than was set aside is no bug: the replacement gets it off the audio thread.
    instance->fault_reported = vm->fault == TRUCE_FAULT_EXHAUSTED;
  }
  truce_dsp_audio_path()->verify(vm);
  truce_instance_runs(instance);
}
