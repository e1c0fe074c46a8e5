#include "engine.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#include "core/midi.h"
#include "midi_queue.h"

enum { BEATS_IN_BAR = 4, MIDI_CHANNELS = 16, MIDI_NOTES = 128, SUSTAIN = 64 };

static truce_core_t *core;
static uint32_t layout;
static timing_t timing;
static _Atomic double wanted_tempo;
static atomic_bool wants_playing;
static atomic_uint blocks, wanted_releases;

// The rest is the audio thread's.
static engine_block_t driver_block;
static truce_block_t block;
static truce_transport_t transport;
static uint32_t releases;
// Where the tempo or the rate last changed. Counting frames from there keeps rounding from adding up.
static struct {
  double beats, seconds, frames;
} anchor;
static bool pedals[2][MIDI_CHANNELS], sent_notes[MIDI_CHANNELS][MIDI_NOTES];

void engine_init(truce_core_t *instance, uint32_t layout_index) {
  core = instance;
  layout = layout_index;
}

bool engine_activate(timing_t wanted) {
  timing = wanted;
  anchor.beats = anchor.seconds = anchor.frames = 0;
  // What was played while there was no sound would all come at once.
  uint8_t message[MAX_MIDI_MESSAGE];
  while (midi_take(INWARD, message)) continue;
  return truce_activate(core, timing.sample_rate, timing.frames, layout);
}

const truce_bus_t *engine_buses(direction_t direction, uint32_t *count) {
  const truce_layout_t *buses = &truce_plugin.layouts[layout];
  *count = direction == INWARD ? buses->input_count : buses->output_count;
  return direction == INWARD ? buses->inputs : buses->outputs;
}

uint32_t engine_channels(direction_t direction) {
  uint32_t count, channels = 0;
  const truce_bus_t *buses = engine_buses(direction, &count);
  for (uint32_t i = 0; i < count; i++) channels += buses[i].channels;
  return channels;
}

uint32_t engine_main_channels(direction_t direction) {
  uint32_t count;
  const truce_bus_t *buses = engine_buses(direction, &count);
  return count ? buses[0].channels : 0;
}

void engine_set_transport(double tempo, bool is_playing) {
  wanted_tempo = tempo;
  wants_playing = is_playing;
}

uint32_t engine_blocks(void) { return blocks; }
void engine_release_notes(direction_t direction) { wanted_releases |= 1u << direction; }
bool engine_is_releasing(void) { return wanted_releases; }

static void move_transport(void) {
  const bool is_playing = wants_playing;
  if (!is_playing) anchor.beats = anchor.seconds = anchor.frames = 0;
  const double elapsed = anchor.frames / timing.sample_rate, tempo = wanted_tempo;
  transport.beats = anchor.beats + elapsed * transport.tempo / 60;
  transport.seconds = anchor.seconds + elapsed;
  transport.bar_start = floor(transport.beats / BEATS_IN_BAR) * BEATS_IN_BAR;
  if (tempo != transport.tempo) anchor.beats = transport.beats, anchor.seconds = transport.seconds, anchor.frames = 0;
  transport.tempo = tempo;
  transport.numerator = BEATS_IN_BAR;
  transport.denominator = 4;
  transport.flags = TRUCE_TRANSPORT_HAS_TEMPO | TRUCE_TRANSPORT_HAS_BEATS | TRUCE_TRANSPORT_HAS_SECONDS |
                    TRUCE_TRANSPORT_HAS_BAR | TRUCE_TRANSPORT_HAS_SIGNATURE |
                    (is_playing ? TRUCE_TRANSPORT_PLAYING : 0);
  if (is_playing) anchor.frames += block.frames;
}

static void note_pedal(direction_t direction, const truce_event_t *event) {
  if (event->type == TRUCE_CONTROL_CHANGE && event->index == SUSTAIN)
    pedals[direction][event->channel] = event->value > 0;
}

static void send_event(void *context, const truce_event_t *event, const uint8_t *sysex) {
  (void)context;
  uint8_t message[3];
  if (!sysex && !truce_midi_encode(event, message)) return;
  const uint8_t *bytes = sysex ? sysex : message;
  const uint32_t size = sysex ? (uint32_t)event->size : midi_message_size(message[0]);
  if (event->type <= TRUCE_NOTE_CHOKE) sent_notes[event->channel][event->note] = event->type == TRUCE_NOTE_ON;
  note_pedal(OUTWARD, event);
  if (driver_block.send) driver_block.send(driver_block.context, (uint32_t)event->offset, bytes, size);
  midi_post(bytes, size);
}

static void play_event(const truce_event_t *event, const uint8_t *sysex) {
  note_pedal(INWARD, event);
  truce_push_event(core, event, sysex);
}

static truce_event_t pedal_up(int32_t channel) {
  return (truce_event_t){.type = TRUCE_CONTROL_CHANGE, .channel = channel, .index = SUSTAIN, .note_id = -1};
}

static void release_played_notes(void) {
  play_event(&(truce_event_t){.type = TRUCE_NOTE_OFF, .port = -1, .channel = -1, .note = -1, .note_id = -1}, NULL);
  for (int32_t channel = 0; channel < MIDI_CHANNELS; channel++) {
    const truce_event_t up = pedal_up(channel);
    if (pedals[INWARD][channel]) play_event(&up, NULL);
  }
}

// After the plugin's own events, so that a note that starts in this block ends too.
static void release_sent_notes(void) {
  const int32_t offset = block.frames ? (int32_t)block.frames - 1 : 0;
  for (int32_t channel = 0; channel < MIDI_CHANNELS; channel++) {
    for (int32_t note = 0; note < MIDI_NOTES; note++) {
      const truce_event_t off = {.offset = offset, .type = TRUCE_NOTE_OFF, .channel = channel, .note = note};
      if (sent_notes[channel][note]) send_event(NULL, &off, NULL);
    }
    truce_event_t up = pedal_up(channel);
    up.offset = offset;
    if (pedals[OUTWARD][channel]) send_event(NULL, &up, NULL);
  }
}

void engine_begin(const engine_block_t *next) {
  driver_block = *next;
  block = (truce_block_t){
      .frames = next->frames,
      .offline = next->offline,
      .inputs = (const void *const *)next->inputs,
      .outputs = (void *const *)next->outputs,
      .transport = &transport,
      .sink = send_event,
  };
  move_transport();
  truce_begin_block(core, &block);

  releases = wanted_releases;
  static uint8_t message[MAX_MIDI_MESSAGE];
  for (uint32_t size; (size = midi_take(INWARD, message));) engine_midi(0, message, size);
  if (releases & 1u << INWARD) release_played_notes();
}

void engine_midi(uint32_t offset, const uint8_t *bytes, uint32_t size) {
  if (size == 0) return;
  truce_event_t event = {.offset = (int32_t)offset, .type = TRUCE_SYSEX, .note_id = -1, .size = (int32_t)size};
  if (bytes[0] == SYSEX_START) {
    play_event(&event, bytes);
  } else if (size >= 2 && size == midi_message_size(bytes[0])) {
    const uint8_t message[3] = {bytes[0], bytes[1], bytes[size - 1]};
    if (truce_midi_decode(message, &event)) play_event(&event, NULL);
  }
}

void engine_end(void) {
  truce_end_block(core);
  const bool is_muted = truce_plugin.mutes_preview && !block.offline && block.outputs;
  for (uint32_t i = 0; is_muted && i < engine_channels(OUTWARD); i++)
    if (block.outputs[i]) memset(block.outputs[i], 0, block.frames * sizeof(float));
  if (releases & 1u << OUTWARD) release_sent_notes();
  wanted_releases &= ~releases;
  blocks++;
}
