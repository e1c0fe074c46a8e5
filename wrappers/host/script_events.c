// Events and transport, from a script's words and back to JSON.
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "json.h"
#include "script.h"

static const char *const KINDS[] = {
    [HOST_NOTE_ON] = "noteOn",
    [HOST_NOTE_OFF] = "noteOff",
    [HOST_NOTE_CHOKE] = "choke",
    [HOST_NOTE_END] = "noteEnd",
    [HOST_EXPRESSION] = "expression",
    [HOST_MIDI] = "midi",
    [HOST_SYSEX] = "sysex",
    [HOST_PARAM] = "param",
    [HOST_RAW_PARAM] = "rawParam",
    [HOST_FOREIGN_PARAM] = "foreignParam",
    [HOST_MODULATION] = "modulation",
    [HOST_TRANSPORT] = "transport",
    [HOST_GESTURE_BEGIN] = "gestureBegin",
    [HOST_GESTURE_END] = "gestureEnd",
};

host_transport_t script_transport(script_t *script) {
  return (host_transport_t){
      .playing = script_flag(script, "playing"),
      .recording = script_flag(script, "recording"),
      .looping = script_flag(script, "looping"),
      .tempo = script_number(script, "tempo", NAN),
      .beats = script_number(script, "beats", NAN),
      .seconds = script_number(script, "seconds", NAN),
      .bar_start = script_number(script, "barStart", NAN),
      .loop_start = script_number(script, "loopStart", NAN),
      .loop_end = script_number(script, "loopEnd", NAN),
      .numerator = script_number(script, "numerator", NAN),
      .denominator = script_number(script, "denominator", NAN),
  };
}

static host_event_kind_t find_kind(const char *name) {
  for (size_t kind = 0; kind < sizeof KINDS / sizeof *KINDS; kind++)
    if (strcmp(name, KINDS[kind]) == 0) return (host_event_kind_t)kind;
  script_fail("there is no kind of event %s", name);
}

// The caller frees the result.
static uint8_t *read_bytes(script_t *script, uint32_t *count) {
  uint32_t capacity = (uint32_t)strlen(script_text(script, "bytes"));
  uint32_t *numbers = host_allocate(capacity * sizeof *numbers);
  uint8_t *bytes = host_allocate(capacity + 3);
  *count = script_list(script, "bytes", numbers, capacity);
  for (uint32_t i = 0; i < *count; i++) bytes[i] = (uint8_t)numbers[i];
  free(numbers);
  return bytes;
}

void script_add_event(script_t *script) {
  host_event_t event = {
      .kind = find_kind(script_text(script, "kind")),
      .offset = (int32_t)script_number(script, "at", 0),
      .port = (int32_t)script_number(script, "port", 0),
      .channel = (int32_t)script_number(script, "channel", 0),
      .note = (int32_t)script_number(script, "note", -1),
      .note_id = (int32_t)script_number(script, "noteId", -1),
      .id = (uint32_t)script_number(script, "id", 0),
      .value = script_number(script, "value", 0),
      .cents = script_number(script, "cents", 0),
      .transport = script_transport(script),
  };
  uint8_t *bytes = NULL;
  if (event.kind == HOST_MIDI || event.kind == HOST_SYSEX) bytes = read_bytes(script, &event.sysex_size);
  if (event.kind == HOST_MIDI)
    memcpy(event.midi, bytes, sizeof event.midi);
  else
    event.sysex = bytes;
  host_events_add(&script->events, &event);
  free(bytes);
}

static void write_bytes(const uint8_t *bytes, uint32_t count) {
  json_open("bytes", '[');
  for (uint32_t i = 0; i < count; i++) json_number(NULL, bytes[i]);
  json_close(']');
}

static void write_event(const host_event_t *event) {
  json_text("kind", KINDS[event->kind]);
  json_number("at", event->offset);
  if (event->kind == HOST_GESTURE_BEGIN || event->kind == HOST_GESTURE_END) {
    json_number("id", event->id);
    return;
  }
  if (event->kind != HOST_PARAM) json_number("port", event->port);
  if (event->kind == HOST_MIDI) {
    write_bytes(event->midi, (event->midi[0] & 0xE0) == 0xC0 ? 2 : 3);
    return;
  }
  if (event->kind == HOST_SYSEX) {
    write_bytes(event->sysex, event->sysex_size);
    return;
  }
  if (event->kind != HOST_PARAM) {
    json_number("channel", event->channel);
    json_number("note", event->note);
    json_number("noteId", event->note_id);
  }
  if (event->kind == HOST_PARAM || event->kind == HOST_EXPRESSION) json_number("id", event->id);
  json_number("value", event->value);
}

void script_write_events(const host_events_t *events) {
  json_open("events", '[');
  for (uint32_t i = 0; i < events->count; i++) {
    json_open(NULL, '{');
    write_event(&events->items[i]);
    json_close('}');
  }
  json_close(']');
}
