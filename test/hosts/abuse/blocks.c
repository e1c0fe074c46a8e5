// The audio thread: blocks of any shape, with any events. All of it is [audio].
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daw.h"
#include "host/system.h"

enum { MOST_CHANNELS = 4, FLOOD = 5000 };

static double odd_number(void) {
  static const double numbers[] = {NAN, INFINITY, -INFINITY, 1e300, -1e300, 1e-320, -1, 0, 2, 3e9};
  return ANY_OF(numbers);
}

// The host's own conversions to whole numbers need these within bounds.
static host_transport_t any_transport(void) {
  const double beats = one_in(8) ? NAN : roll(2000) - 8.0, tempo = one_in(8) ? odd_number() : 20 + roll(300);
  return (host_transport_t){one_in(2),    one_in(2), one_in(2), tempo,   beats,  beats / 2,
                            floor(beats), 0,         roll(9),   roll(9), roll(9)};
}

static host_event_t any_event(const host_instance_t *instance) {
  static uint8_t sysex[70000] = {0xf0, [8] = 0xf7};
  host_event_t event = {.kind = roll(HOST_TRANSPORT + 1),
                        .port = one_in(20) ? (int32_t)roll(5) - 1 : 0,
                        .channel = one_in(20) ? (int32_t)roll(40) - 1 : (int32_t)roll(2),
                        .note = one_in(20) ? -1 : (int32_t)roll(NAN_NOTE),
                        .note_id = (int32_t)roll(8) - 1,
                        .id = roll(9),
                        .value = roll_share(),
                        .midi = {roll(256), roll(NAN_NOTE), roll(256)},
                        .transport = any_transport()};
  if (event.kind == HOST_SYSEX) event.sysex = sysex, event.sysex_size = one_in(50) ? sizeof sysex : roll(10);
  if (event.kind < HOST_PARAM || event.kind == HOST_TRANSPORT) return event;
  const host_param_t *param = any_param(instance);
  event.id = one_in(20) ? roll(UINT32_MAX) : param->id;
  event.value = event.kind != HOST_PARAM && one_in(2) ? odd_number() : any_value(param);
  if (param->bypass) event.value = one_in(4);
  if (event.kind == HOST_PARAM && event.id == param->id)
    param->bypass &&event.value ? COUNT(bypasses) : COUNT(automations);
  return event;
}

static uint32_t write_events(track_t *track, host_event_t *events, uint32_t count, uint32_t frames, bool faults) {
  const bool is_disorderly = one_in(20), is_spread = !one_in(4);
  for (uint32_t i = 0; i < count; i++) {
    events[i] = any_event(track->instance);
    events[i].offset = is_disorderly ? (int32_t)roll(frames + 20) - 10 : (int32_t)(is_spread * i * frames / count);
  }
  const int32_t last = frames > 0 ? (int32_t)frames - 1 : 0;
  const uint64_t echo = atomic_exchange_explicit(&track->echo, 0, memory_order_relaxed);
  float value;
  memcpy(&value, &(uint32_t){(uint32_t)echo}, sizeof value);
  if (echo) events[count++] = (host_event_t){HOST_PARAM, last, .note_id = -1, .id = echo >> 32, .value = value};
  if (faults)
    events[count++] = (host_event_t){HOST_NOTE_ON, last, .note = one_in(4) ? NAN_NOTE : FAULT_NOTE, .value = 1};
  return count;
}

// Exactly as long as the block, so that a sanitizer sees one sample too many.
static float *new_channel(uint32_t frames, bool is_input) {
  float *samples = malloc(frames * sizeof *samples);
  for (uint32_t i = 0; i < frames; i++) samples[i] = is_input ? (float)roll_share() - 0.5f : NAN;
  if (is_input && frames > 0 && one_in(20)) samples[roll(frames)] = one_in(2) ? NAN : INFINITY;
  return samples;
}

// CLAP's editor edits leave in a block. They are told from meters by their gestures.
static void count_output(const host_events_t *events) {
  for (uint32_t i = 0; i < events->count; i++) {
    const host_event_kind_t kind = events->items[i].kind;
    if (kind == HOST_GESTURE_BEGIN) COUNT(edits);
    if (kind == HOST_NOTE_ON || kind == HOST_MIDI) COUNT(notes_out);
  }
}

bool play_block(track_t *track, bool faults) {
  host_instance_t *instance = track->instance;
  const uint32_t longest = instance->setup.max_frames, *widths = instance->info.channel_counts;
  const uint32_t frames = one_in(20) ? 0 : 1 + roll(one_in(30) ? 2 * longest : longest < 256 ? longest : 256);
  void *inputs[MOST_CHANNELS], *outputs[MOST_CHANNELS], *owned[2 * MOST_CHANNELS] = {0};
  const bool is_in_place = one_in(3);
  for (uint32_t i = 0; i < widths[HOST_INPUT]; i++) inputs[i] = owned[i] = new_channel(frames, true);
  for (uint32_t i = 0; i < widths[HOST_OUTPUT]; i++)
    outputs[i] = is_in_place ? inputs[i] : (owned[MOST_CHANNELS + i] = new_channel(frames, false));
  if (one_in(10)) inputs[widths[HOST_INPUT] - 1] = NULL;

  const uint32_t count = one_in(300) ? FLOOD : roll(6);
  host_event_t *events = host_allocate((count + 2) * sizeof *events);
  const host_transport_t transport = any_transport();
  const host_block_t block = {frames,
                              inputs,
                              outputs,
                              events,
                              write_events(track, events, count, frames, faults),
                              one_in(4) ? NULL : &transport,
                              .no_channels = one_in(50),
                              .no_output_lists = one_in(20),
                              .full_output_lists = one_in(20),
                              .split_queues = one_in(10)};
  host_prepare(instance, &block);
  start_watching();
  const host_status_t status = host_process(instance);
  stop_watching();
  if (status == HOST_STATUS_ERROR) fail("a block was refused");
  COUNT(blocks);
  count_output(&instance->output_events);

  bool is_silent = frames > 0 && !block.no_channels;
  for (uint32_t channel = 0; channel < widths[HOST_OUTPUT] && !block.no_channels; channel++) {
    for (const float *sample = outputs[channel], *end = sample + frames; sample < end; sample++) {
      if (!isfinite(*sample)) fail("an output sample is not finite, or was not written");
      is_silent &= *sample == 0;
    }
  }
  for (uint32_t i = 0; i < 2 * MOST_CHANNELS; i++) free(owned[i]);
  free(events);
  return is_silent;
}

// Only a running plugin sends its notes back.
static bool has_sent_note(const host_events_t *events) {
  for (uint32_t i = 0; i < events->count; i++) {
    const host_event_t *event = &events->items[i];
    if (event->kind == HOST_NOTE_ON || (event->kind == HOST_MIDI && event->midi[0] >> 4 == 9)) return true;
  }
  return false;
}

// Other formats flush with an empty block.
static void flush_clap(host_instance_t *instance) {
  host_events_clear(&instance->output_events);
  const host_event_t event = any_event(instance);
  start_watching();
  host_flush(instance, &event, 1);
  stop_watching();
  count_output(&instance->output_events);
}

void play_track(void *context) {
  track_t *track = context;
  host_instance_t *instance = track->instance;
  enum { PLAYING, FAULTED, SILENCED } phase = PLAYING;
  seed_dice(track->audio_seed);
  const bool is_back_to_back = one_in(4);
  while (!PEEK(track->is_stopping)) {
    const bool faults = phase == PLAYING && one_in(60), is_silent = play_block(track, faults);
    if (faults) {
      phase = FAULTED;
    } else if (phase == FAULTED) {
      phase = is_silent ? SILENCED : PLAYING;
    } else if (phase == SILENCED && has_sent_note(&instance->output_events)) {
      phase = PLAYING;
      COUNT(recoveries);
    }
    if (one_in(20) && is_format(instance, &host_clap)) flush_clap(instance);
    // LV2 resets by reactivating, which is not for this thread.
    if (one_in(50) && !is_format(instance, &host_lv2)) {
      start_watching();
      host_reset(instance);
      stop_watching();
    }
    if (!is_back_to_back && one_in(3)) host_sleep(1);
  }
}
