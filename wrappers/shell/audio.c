// Blocks. A new take starts at the beginning of one, and for a moment the old one plays too, fading out.
#include <stdlib.h>

#include "core/cpu.h"
#include "core/dsp.h"
#include "internal.h"

#define FADE_SECONDS 0.03

uint32_t shell_output_channels(uint32_t layout_index) {
  const truce_layout_t *layout = &truce_plugin.layouts[layout_index];
  uint32_t channels = 0;
  for (uint32_t bus = 0; bus < layout->output_count; bus++) channels += layout->outputs[bus].channels;
  return channels;
}

void shell_prepare_desk(truce_core_t *self) {
  desk_t *desk = &self->desk;
  free(desk->scratch[0]);
  desk->channels = shell_output_channels(self->layout);
  desk->capacity = self->max_frames ? self->max_frames : TRUCE_MAX_FRAMES;
  double *samples = desk->scratch[0] = calloc((size_t)desk->channels * desk->capacity + 1, sizeof *samples);
  if (!samples) desk->capacity = 0;
  for (uint32_t i = 0; samples && i < desk->channels; i++) desk->scratch[i] = samples + (size_t)i * desk->capacity;
  desk->fade_frames = (uint32_t)(FADE_SECONDS * self->sample_rate) + 1;
  desk->held.count = 0;
}

static void change_over(truce_core_t *self, bool fades) {
  take_t *newest = shell_begin_reading(self), *old = self->playing;
  if (newest != old) {
    shell_catch_up(old, newest);
    self->fading = fades ? old : NULL;
    self->playing = newest;
    self->desk.fade_position = 0;
    self->desk.owes_notes = true;
  }
  shell_end_reading(self);
}

void shell_skip_to_newest(truce_core_t *self) {
  self->fading = NULL;
  change_over(self, false);
}

void truce_reset(truce_core_t *self) {
  shell_skip_to_newest(self);
  self->desk.held.count = 0;
  const take_t *take = self->playing;
  take->logic->calls->reset(take->core);
}

static void pass_on(void *context, const truce_event_t *event, const uint8_t *sysex) {
  truce_core_t *self = context;
  truce_event_t shown = *event;
  if (event->type == TRUCE_PARAM_VALUE) {
    const uint32_t slot = atomic_load(&self->playing)->logic->slot_of[event->index];
    // The host has yet to hear of a new meter.
    if (slot == NO_INDEX || truce_shell_list_is_stale(self)) return;
    shown.index = (int32_t)slot;
  }
  shell_note_output(&self->desk, event);
  self->desk.block->sink(self->desk.block->sink_context, &shown, sysex);
}

void truce_begin_block(truce_core_t *self, const truce_block_t *block) {
  desk_t *desk = &self->desk;
  // A fade that is cut short would click, so a further take waits for its end. Empty blocks would never reach it.
  if (!self->fading || block->frames == 0) change_over(self, self->active);
  if (block->frames > desk->capacity) self->fading = NULL;

  desk->block = block;
  desk->playing_block = desk->fading_block = *block;
  desk->playing_block.sink = block->sink ? pass_on : NULL;
  desk->playing_block.sink_context = self;
  desk->fading_block.sink = NULL;
  desk->fading_block.outputs = desk->scratch;

  const take_t *playing = self->playing, *fading = self->fading;
  if (fading) fading->logic->calls->begin_block(fading->core, &desk->fading_block);
  playing->logic->calls->begin_block(playing->core, &desk->playing_block);
  if (desk->owes_notes && block->frames > 0) {
    desk->owes_notes = false;
    shell_hand_over_notes(desk, playing);
  }
}

static void push_to(const take_t *take, truce_event_t event, const uint8_t *sysex) {
  if (!take) return;
  if (event.type == TRUCE_PARAM_VALUE || event.type == TRUCE_PARAM_MODULATION) {
    const uint32_t index = shell_index_in(take->logic, (uint32_t)event.index);
    if (index == NO_INDEX) return;
    event.index = (int32_t)index;
  }
  take->logic->calls->push_event(take->core, &event, sysex);
}

// The fading take always goes first, since the other may write over the input.
void truce_push_event(truce_core_t *self, const truce_event_t *event, const uint8_t *sysex) {
  shell_hear_note(&self->desk, event);
  push_to(self->fading, *event, sysex);
  push_to(self->playing, *event, sysex);
}

void truce_push_transport(truce_core_t *self, uint32_t offset, const truce_transport_t *transport) {
  const take_t *playing = self->playing, *fading = self->fading;
  if (fading) fading->logic->calls->push_transport(fading->core, offset, transport);
  playing->logic->calls->push_transport(playing->core, offset, transport);
}

static void mix_in_fading(const desk_t *desk) {
  const truce_block_t *block = desk->block;
  const uint32_t left = desk->fade_frames - desk->fade_position, frames = block->frames < left ? block->frames : left;
  for (uint32_t channel = 0; block->outputs && channel < desk->channels; channel++) {
    void *output = block->outputs[channel];
    const void *old = desk->scratch[channel];
    for (uint32_t i = 0; output && i < frames; i++) {
      const double share = (double)(left - i) / desk->fade_frames;
      if (block->wide)
        ((double *)output)[i] += share * (((const double *)old)[i] - ((double *)output)[i]);
      else
        ((float *)output)[i] += (float)share * (((const float *)old)[i] - ((float *)output)[i]);
    }
  }
}

truce_status_t truce_end_block(truce_core_t *self) {
  desk_t *desk = &self->desk;
  const take_t *playing = self->playing, *fading = self->fading;
  if (fading) fading->logic->calls->end_block(fading->core);
  const truce_status_t status = playing->logic->calls->end_block(playing->core);
  if (!fading) return status;

  const uint64_t host_mode = truce_enter_audio_fp_mode();
  mix_in_fading(desk);
  truce_leave_audio_fp_mode(host_mode);
  desk->fade_position += desk->block->frames;
  if (desk->fade_position >= desk->fade_frames) self->fading = NULL;
  return TRUCE_STATUS_KEEP_ALIVE;
}
