// What translated code defines and what it calls: runtime/engine/exports.ts and host.ts, in C.
//
// Each runs on the thread that has the vm. After any call, check vm->fault before trusting the result. Addresses are
// offsets in the vm's memory, and come from code that may be broken, so check them with truce_vm_bytes.
#pragma once

#include "vm.h"

#define TRUCE_MAX_FRAMES 8192
#define TRUCE_QUEUE_CAPACITY 4096
#define TRUCE_SYSEX_CAPACITY 65536

typedef struct {
  uint32_t memory_size, globals_size;
  void (*initialise)(uint8_t *memory);
} truce_image_t;

extern const truce_image_t truce_dsp_image;

// [audio] The per-block functions, built for one CPU level.
typedef struct {
  void (*begin_block)(truce_vm_t *vm, uint32_t frames, uint32_t notes, uint32_t changes);
  uint32_t (*next_span)(truce_vm_t *vm);
  void (*end_span)(truce_vm_t *vm);
  uint32_t (*process)(truce_vm_t *vm);
  // Sets vm->variants. Call it after activating or resetting.
  void (*verify)(truce_vm_t *vm);
} truce_audio_path_t;

// [any thread] The path for this CPU.
const truce_audio_path_t *truce_dsp_audio_path(void);
// [any thread] Whether it runs x86-64-v3 code.
bool truce_cpu_has_avx2(void);

// [audio or main]
void truce_dsp_set_param(truce_vm_t *vm, uint32_t index, double value);
void truce_dsp_modulate_param(truce_vm_t *vm, uint32_t index, double offset);
float truce_dsp_meter_level(truce_vm_t *vm, uint32_t index);
uint32_t truce_dsp_latency(truce_vm_t *vm);
uint32_t truce_dsp_tail(truce_vm_t *vm);
void truce_dsp_reset_realtime(truce_vm_t *vm);
// The address of the feed's floats if it has published since the last call, else 0.
uint32_t truce_dsp_take_feed(truce_vm_t *vm, uint32_t feed);
// [audio or main] These two use the vm's own heap, and call the OS only when it is not marked realtime.
void truce_dsp_reset(truce_vm_t *vm);
void truce_dsp_collect(truce_vm_t *vm);

// [main]
void truce_dsp_start(truce_vm_t *vm);
void truce_dsp_activate(truce_vm_t *vm, double sample_rate, uint32_t max_frames, uint32_t layout, uint32_t shortest);
uint32_t truce_dsp_note_queue_address(truce_vm_t *vm);
uint32_t truce_dsp_param_queue_address(truce_vm_t *vm);
uint32_t truce_dsp_sysex_address(truce_vm_t *vm);
uint32_t truce_dsp_transport_address(truce_vm_t *vm);
uint32_t truce_dsp_channel_address(truce_vm_t *vm, uint32_t is_output, uint32_t channel);
uint32_t truce_dsp_reserve_inbox(truce_vm_t *vm, uint32_t size);
void truce_dsp_format_param(truce_vm_t *vm, uint32_t index, double value);
double truce_dsp_parse_param(truce_vm_t *vm, uint32_t index);
void truce_dsp_save_state(truce_vm_t *vm);
void truce_dsp_stage_data(truce_vm_t *vm);
void truce_dsp_stage_value(truce_vm_t *vm, uint32_t id, double value);
double truce_dsp_staged_value(truce_vm_t *vm, uint32_t id);
uint32_t truce_dsp_migrate_state(truce_vm_t *vm, uint32_t version);
uint32_t truce_dsp_load_state(truce_vm_t *vm);
void truce_dsp_name_file(truce_vm_t *vm, uint32_t port);
void truce_dsp_load_file(truce_vm_t *vm, uint32_t port);
void truce_dsp_fail_file(truce_vm_t *vm, uint32_t port);
// Non-zero when the port's file is loaded.
uint32_t truce_dsp_file_is_loaded(truce_vm_t *vm, uint32_t port);

// [ui] For an instance that is never activated, and only draws. `set_param` gives it the parameters' values.
uint32_t truce_dsp_feed_address(truce_vm_t *vm, uint32_t feed);
void truce_dsp_set_meter(truce_vm_t *vm, uint32_t meter, float level);
// Replies with the drawing.
void truce_dsp_draw(truce_vm_t *vm, uint32_t canvas, float width, float height, double sample_rate);

// [the vm's thread] Imports. They are handed the memory because translated code holds it as a restrict pointer.
void truce_import_emit(truce_vm_t *vm, uint8_t *memory, uint32_t event);
void truce_import_reply(truce_vm_t *vm, uint8_t *memory, uint32_t address, uint32_t size);
void truce_import_report(truce_vm_t *vm, uint8_t *memory, uint32_t message);
uint32_t truce_import_asset_size(truce_vm_t *vm, uint8_t *memory, uint32_t name);
void truce_import_asset_read(truce_vm_t *vm, uint8_t *memory, uint32_t name, uint32_t address);
void truce_import_log(truce_vm_t *vm, uint8_t *memory, uint32_t text);
void truce_import_trace(truce_vm_t *vm, uint8_t *memory, uint32_t text, uint32_t count, double a, double b, double c,
                        double d, double e);
