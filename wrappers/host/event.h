// Events and transport, in terms that every format can be put into.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// A backend leaves out an event that its format cannot carry.
typedef enum {
  HOST_NOTE_ON,
  HOST_NOTE_OFF,
  HOST_NOTE_CHOKE,
  HOST_NOTE_END,
  HOST_EXPRESSION,    // `id` and the range of `value` are CLAP's
  HOST_MIDI,          // up to three bytes
  HOST_SYSEX,         // from F0 to F7
  HOST_PARAM,         // `value` is plain
  HOST_RAW_PARAM,     // `value` goes as it is, so it is normalised in VST3
  HOST_FOREIGN_PARAM, // looks like HOST_PARAM, but is in another CLAP namespace
  HOST_MODULATION,
  HOST_TRANSPORT,
  HOST_GESTURE_BEGIN, // only from a plugin, as is the next
  HOST_GESTURE_END,
} host_event_kind_t;

enum { HOST_EXPRESSION_VOLUME = 0, HOST_EXPRESSION_TUNING = 2, HOST_EXPRESSION_PRESSURE = 6 };

// NaN marks a field that the host does not know. Beats are quarter notes.
typedef struct {
  bool playing, recording, looping;
  double tempo, beats, seconds, bar_start, loop_start, loop_end, numerator, denominator;
} host_transport_t;

typedef struct {
  host_event_kind_t kind;
  int32_t offset;
  int32_t port, channel, note, note_id;
  uint32_t id;
  double value;
  double cents; // VST3: the tuning that a note-on carries
  uint8_t midi[3];
  uint8_t *sysex;
  uint32_t sysex_size;
  host_transport_t transport;
} host_event_t;

// A list that grows, and owns the bytes of its SysEx events.
typedef struct {
  host_event_t *items;
  uint32_t count, capacity;
} host_events_t;

// [any thread] Copies the event and its bytes.
void host_events_add(host_events_t *events, const host_event_t *event);
// [any thread]
void host_events_clear(host_events_t *events);
void host_events_free(host_events_t *events);
