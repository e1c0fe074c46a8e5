#include "rig.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clock.h"
#include "core/internal.h"
#include "host/system.h"

#define VELOCITY 0.8
#define BEATS_IN_BAR 4

atomic_uint rig_progress;

// The one rig's, for `pass_through`, which is handed no context.
static truce_core_t *playing;

void rig_fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  fflush(stderr);
  _Exit(1);
}

static uint32_t pass_through(truce_vm_t *vm) {
  (void)vm;
  const truce_instance_t *instance = playing->player.instance;
  const size_t size = playing->player.span_frames * (truce_plugin.wide ? sizeof(double) : sizeof(float));
  for (uint32_t i = 0; i < playing->setup.input_channels && i < playing->setup.output_channels; i++) {
    if (instance->outputs[i] != instance->inputs[i]) memcpy(instance->outputs[i], instance->inputs[i], size);
  }
  return TRUCE_STATUS_NORMAL;
}

void rig_open(rig_t *rig, const rig_setup_t *setup) {
  truce_module_start();
  *rig = (rig_t){.setup = *setup, .core = truce_create()};
  playing = rig->core;
  if (!rig->core) rig_fail("The plugin could not be created.");
  if (!truce_load_state(rig->core, setup->state, setup->state_size)) rig_fail("The plugin refused its state.");
  const truce_layout_t *layout = &truce_plugin.layouts[0];
  rig->main_channels = layout->output_count ? layout->outputs[0].channels : 0;
  for (uint32_t i = 0; i < TRUCE_MAX_CHANNELS; i++) rig->outputs[i] = host_allocate(setup->block_size * sizeof(float));
}

void rig_rewind(rig_t *rig, bool as_passthrough) {
  static truce_audio_path_t path;
  path = *truce_dsp_audio_path();
  if (as_passthrough) path.process = pass_through;
  if (!truce_activate(rig->core, rig->setup.sample_rate, rig->setup.block_size, 0))
    rig_fail("The plugin could not be activated.");
  rig->core->player.path = &path;
  rig->position = rig->next_note = 0;
}

static truce_transport_t transport_at(const rig_setup_t *setup, uint32_t frame) {
  const double seconds = frame / setup->sample_rate, beats = seconds * setup->tempo / 60;
  return (truce_transport_t){
      .tempo = setup->tempo,
      .beats = beats,
      .seconds = seconds,
      .bar_start = BEATS_IN_BAR * floor(beats / BEATS_IN_BAR),
      .numerator = BEATS_IN_BAR,
      .denominator = 4,
      .flags = TRUCE_TRANSPORT_PLAYING | TRUCE_TRANSPORT_HAS_TEMPO | TRUCE_TRANSPORT_HAS_BEATS |
               TRUCE_TRANSPORT_HAS_SECONDS | TRUCE_TRANSPORT_HAS_BAR | TRUCE_TRANSPORT_HAS_SIGNATURE,
  };
}

static void push_notes(rig_t *rig, uint32_t end) {
  for (; rig->next_note < rig->setup.note_count; rig->next_note++) {
    const rig_note_t *note = &rig->setup.notes[rig->next_note];
    if (note->frame >= end) return;
    const truce_event_t event = {
        .offset = (int32_t)(note->frame - rig->position),
        .type = note->on ? TRUCE_NOTE_ON : TRUCE_NOTE_OFF,
        .note = note->note,
        .note_id = -1,
        .value = VELOCITY,
    };
    truce_push_event(rig->core, &event, NULL);
  }
}

double rig_play(rig_t *rig) {
  const rig_setup_t *setup = &rig->setup;
  const void *inputs[TRUCE_MAX_CHANNELS];
  for (uint32_t i = 0; i < TRUCE_MAX_CHANNELS; i++) inputs[i] = setup->signal + rig->position;
  const truce_transport_t transport = transport_at(setup, rig->position);
  const truce_block_t block = {
      .frames = setup->block_size,
      .inputs = inputs,
      .outputs = (void *const *)rig->outputs,
      .transport = &transport,
      .sink = rig->sink,
      .sink_context = rig,
  };

  const double start = clock_seconds();
  truce_begin_block(rig->core, &block);
  push_notes(rig, rig->position + block.frames);
  rig->status = truce_end_block(rig->core);
  const double seconds = clock_seconds() - start;

  rig->position += block.frames;
  rig_progress++;
  return seconds;
}

void rig_check(rig_t *rig) {
  char report[1024];
  truce_service(rig->core);
  // The core has written it to stderr.
  if (truce_take_report(rig->core, report, sizeof report)) rig_fail("Nothing was measured.");
}
