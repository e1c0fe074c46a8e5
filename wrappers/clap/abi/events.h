// CLAP 1.2: the events of namespace 0, and the lists that carry them.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { CLAP_CORE_EVENT_SPACE_ID = 0 };

enum {
  CLAP_EVENT_NOTE_ON = 0,
  CLAP_EVENT_NOTE_OFF = 1,
  CLAP_EVENT_NOTE_CHOKE = 2,
  CLAP_EVENT_NOTE_END = 3,
  CLAP_EVENT_NOTE_EXPRESSION = 4,
  CLAP_EVENT_PARAM_VALUE = 5,
  CLAP_EVENT_PARAM_MOD = 6,
  CLAP_EVENT_PARAM_GESTURE_BEGIN = 7,
  CLAP_EVENT_PARAM_GESTURE_END = 8,
  CLAP_EVENT_TRANSPORT = 9,
  CLAP_EVENT_MIDI = 10,
  CLAP_EVENT_MIDI_SYSEX = 11,
};

// Expressions 0 to 5 are volume, pan, tuning, vibrato, expression and brightness.
enum { CLAP_NOTE_EXPRESSION_PRESSURE = 6 };

typedef struct {
  uint32_t size, time;
  uint16_t space_id, type;
  uint32_t flags;
} clap_event_header_t;

typedef struct {
  clap_event_header_t header;
  int32_t note_id;
  int16_t port_index, channel, key;
  double velocity;
} clap_event_note_t;

typedef struct {
  clap_event_header_t header;
  int32_t expression_id, note_id;
  int16_t port_index, channel, key;
  double value;
} clap_event_note_expression_t;

// A modulation event has this layout too, with its amount in `value`.
typedef struct {
  clap_event_header_t header;
  uint32_t param_id;
  void *cookie;
  int32_t note_id;
  int16_t port_index, channel, key;
  double value;
} clap_event_param_value_t;

typedef struct {
  clap_event_header_t header;
  uint32_t param_id;
} clap_event_param_gesture_t;

enum {
  CLAP_TRANSPORT_HAS_TEMPO = 0x01,
  CLAP_TRANSPORT_HAS_BEATS_TIMELINE = 0x02,
  CLAP_TRANSPORT_HAS_SECONDS_TIMELINE = 0x04,
  CLAP_TRANSPORT_HAS_TIME_SIGNATURE = 0x08,
  CLAP_TRANSPORT_IS_PLAYING = 0x10,
  CLAP_TRANSPORT_IS_RECORDING = 0x20,
  CLAP_TRANSPORT_IS_LOOP_ACTIVE = 0x40,
};

// Positions are fixed point: this many units make a beat or a second.
#define CLAP_TIME_UNITS 2147483648.0

typedef struct {
  clap_event_header_t header;
  uint32_t flags;
  int64_t song_pos_beats, song_pos_seconds;
  double tempo, tempo_inc;
  int64_t loop_start_beats, loop_end_beats, loop_start_seconds, loop_end_seconds, bar_start;
  int32_t bar_number;
  uint16_t tsig_num, tsig_denom;
} clap_event_transport_t;

typedef struct {
  clap_event_header_t header;
  uint16_t port_index;
  uint8_t data[3];
} clap_event_midi_t;

typedef struct {
  clap_event_header_t header;
  uint16_t port_index;
  const uint8_t *buffer;
  uint32_t size;
} clap_event_midi_sysex_t;

typedef struct clap_input_events clap_input_events_t;
struct clap_input_events {
  void *ctx;
  uint32_t (*size)(const clap_input_events_t *);
  const clap_event_header_t *(*get)(const clap_input_events_t *, uint32_t index);
};

typedef struct clap_output_events clap_output_events_t;
struct clap_output_events {
  void *ctx;
  bool (*try_push)(const clap_output_events_t *, const clap_event_header_t *);
};
