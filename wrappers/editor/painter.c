#include <stdlib.h>
#include <string.h>

#include "internal.h"

// About a second, so that a draw() that always faults costs little.
#define REST_TICKS 60

static bool start(truce_editor_t *editor) {
  truce_painter_t *painter = &editor->painter;
  uint32_t largest = 1;
  for (uint32_t i = 0; i < truce_plugin.feed_count; i++) {
    if (truce_plugin.feed_sizes[i] > largest) largest = truce_plugin.feed_sizes[i];
  }
  painter->feed = malloc(largest * sizeof *painter->feed);
  painter->feed_versions = calloc(truce_plugin.feed_count + 1, sizeof *painter->feed_versions);
  if (painter->feed && painter->feed_versions && truce_start_feeds(editor->core)) return true;
  free(painter->feed);
  free(painter->feed_versions);
  return false;
}

static void stop(truce_editor_t *editor) {
  truce_painter_t *painter = &editor->painter;
  truce_stop_feeds(editor->core);
  truce_instance_destroy(painter->instance);
  free(painter->feed);
  free(painter->feed_versions);
  *painter = (truce_painter_t){0};
}

static bool take_feeds(truce_editor_t *editor) {
  truce_painter_t *painter = &editor->painter;
  truce_vm_t *vm = &painter->instance->vm;
  bool any = false;
  for (uint32_t i = 0; i < truce_plugin.feed_count && !vm->fault; i++) {
    if (!truce_read_feed(editor->core, i, &painter->feed_versions[i], painter->feed)) continue;
    const size_t size = truce_plugin.feed_sizes[i] * sizeof(float);
    uint8_t *floats = truce_vm_bytes(vm, truce_dsp_feed_address(vm, i), size);
    // A scope goes on publishing in silence.
    if (!floats || vm->fault || memcmp(floats, painter->feed, size) == 0) continue;
    memcpy(floats, painter->feed, size);
    any = true;
  }
  return any;
}

static bool update(truce_editor_t *editor) {
  truce_painter_t *painter = &editor->painter;
  if (painter->ticks_to_rest > 0) return --painter->ticks_to_rest == 0;
  if (!painter->instance) return true;
  return take_feeds(editor) || editor->values_moved || painter->sample_rate != truce_sample_rate(editor->core);
}

static const uint8_t *draw(truce_editor_t *editor, uint32_t canvas, float width, float height, uint32_t *size) {
  truce_painter_t *painter = &editor->painter;
  if (!editor->window || painter->ticks_to_rest > 0) return NULL;
  if (!painter->instance && (painter->instance = truce_instance_create(&painter->reports))) {
    memset(painter->feed_versions, 0, truce_plugin.feed_count * sizeof *painter->feed_versions);
    take_feeds(editor);
  }
  if (painter->instance) {
    truce_vm_t *vm = &painter->instance->vm;
    const uint32_t bypass = truce_plugin.bypass_index;
    for (uint32_t i = 0; i < truce_plugin.param_count && !vm->fault; i++) {
      if (i < bypass) truce_dsp_set_param(vm, i, editor->shown[i]);
      if (i > bypass) truce_dsp_set_meter(vm, i - bypass - 1, (float)editor->shown[i]);
    }
    painter->sample_rate = truce_sample_rate(editor->core);
    if (!vm->fault) truce_dsp_collect(vm);
    if (!vm->fault) truce_dsp_draw(vm, canvas, width, height, painter->sample_rate);
    *size = vm->reply_size;
    if (!vm->fault) return vm->memory + vm->reply_address;
    truce_report_fault(&painter->reports, vm, "The canvas is blank, and the sound goes on.");
  }
  truce_instance_destroy(painter->instance);
  painter->instance = NULL;
  painter->ticks_to_rest = REST_TICKS;
  return NULL;
}

const truce_painter_calls_t truce_painter_calls = {start, stop, update, draw};
