// One running copy of the author's plugin. One thread at a time may use it.
#pragma once

#include <stdatomic.h>

#include "core.h"
#include "dsp.h"
#include "reports.h"

// For a state whose files do not all fit in memory.
#define TRUCE_FILE_RATION (768u << 20)

typedef struct {
  double sample_rate;
  uint32_t max_frames, layout;
  uint32_t input_channels, output_channels; // over all buses
} truce_setup_t;

// The engine's WireTransport.
typedef struct {
  double tempo, beats, seconds, bar_start, loop_start, loop_end;
  int32_t numerator, denominator;
  uint32_t flags, elapsed;
} truce_wire_transport_t;

typedef enum { TRUCE_HEALTHY, TRUCE_NOT_FINITE, TRUCE_FAULTED } truce_health_t;

typedef struct truce_instance {
  truce_vm_t vm;

  // Inside the vm's memory, checked once at activation.
  truce_event_t *notes, *changes;
  uint8_t *sysex;
  truce_wire_transport_t *transport;
  void *inputs[TRUCE_MAX_CHANNELS], *outputs[TRUCE_MAX_CHANNELS];

  uint32_t latency, tail;
  uint64_t file_bytes;           // read into its ports so far
  bool rations_files;            // refuses those that would take that past TRUCE_FILE_RATION
  _Atomic truce_health_t health; // once FAULTED, any thread may read the vm's fault
  bool fault_reported;           // the main thread's, once FAULTED
  struct truce_instance *next_retired;
  bool has_file[]; // by port: whether its file is loaded. The main thread's
} truce_instance_t;

// [main] Runs the constructor and init(). Null, after a report, if that fails.
truce_instance_t *truce_instance_create(truce_reports_t *reports);
// [main] Accepts null.
void truce_instance_destroy(truce_instance_t *instance);

// [main] Fill the inbox for the next export that takes it. Null or false after a fault.
uint8_t *truce_instance_reserve(truce_instance_t *instance, uint32_t size);
bool truce_instance_send_text(truce_instance_t *instance, const char *text);

// [main] Reads the file into a port. One that cannot be read leaves the port empty, with a report.
void truce_instance_load_file(truce_instance_t *instance, uint32_t port, const char *path);

// [main] Runs reset(). A fault leaves the instance FAULTED.
void truce_instance_activate(truce_instance_t *instance, const truce_setup_t *setup);
// [audio]
void truce_instance_reset(truce_instance_t *instance);
// [the instance's thread] Asks the plugin for its latency and tail.
void truce_instance_measure(truce_instance_t *instance);

// [the instance's thread] False once it has faulted, which this also publishes.
static inline bool truce_instance_runs(truce_instance_t *instance) {
  if (__builtin_expect(!instance->vm.fault, 1)) return true;
  atomic_store_explicit(&instance->health, TRUCE_FAULTED, memory_order_release);
  return false;
}
