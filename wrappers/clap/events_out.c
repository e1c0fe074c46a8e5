#include "core/midi.h"
#include "events.h"

static void submit(const event_output_t *out, const truce_event_t *event, uint16_t type, clap_event_header_t *header,
                   size_t size) {
  *header = (clap_event_header_t){.size = (uint32_t)size, .time = (uint32_t)event->offset, .type = type};
  out->list->try_push(out->list, header);
}

static void send_note(const event_output_t *out, const truce_event_t *event, uint16_t type) {
  clap_event_note_t note = {.note_id = event->note_id,
                            .port_index = (int16_t)event->port,
                            .channel = (int16_t)event->channel,
                            .key = (int16_t)event->note,
                            .velocity = event->value};
  submit(out, event, type, &note.header, sizeof note);
}

static void send_expression(const event_output_t *out, const truce_event_t *event, int32_t id) {
  clap_event_note_expression_t expression = {.expression_id = id,
                                             .note_id = event->note_id,
                                             .port_index = (int16_t)event->port,
                                             .channel = (int16_t)event->channel,
                                             .key = (int16_t)event->note,
                                             .value = event->value};
  submit(out, event, CLAP_EVENT_NOTE_EXPRESSION, &expression.header, sizeof expression);
}

static void send_midi(const event_output_t *out, truce_event_t event) {
  if (event.type == TRUCE_NOTE_CHOKE) event.type = TRUCE_NOTE_OFF;
  clap_event_midi_t midi = {.port_index = (uint16_t)event.port};
  if (truce_midi_encode(&event, midi.data)) submit(out, &event, CLAP_EVENT_MIDI, &midi.header, sizeof midi);
}

static void send_sysex(const event_output_t *out, const truce_event_t *event, const uint8_t *bytes) {
  clap_event_midi_sysex_t sysex = {.port_index = (uint16_t)event->port, .buffer = bytes, .size = (uint32_t)event->size};
  submit(out, event, CLAP_EVENT_MIDI_SYSEX, &sysex.header, sizeof sysex);
}

bool truce_clap_send_value(const clap_output_events_t *list, uint32_t index, double value, uint32_t time) {
  const clap_event_param_value_t event = {
      .header = {.size = sizeof event, .time = time, .type = CLAP_EVENT_PARAM_VALUE},
      .param_id = truce_plugin.params[index].id,
      .note_id = -1,
      .port_index = -1,
      .channel = -1,
      .key = -1,
      .value = value};
  return list->try_push(list, &event.header);
}

void truce_clap_send_event(void *context, const truce_event_t *event, const uint8_t *sysex) {
  const event_output_t *out = context;
  if (event->type == TRUCE_PARAM_VALUE)
    truce_clap_send_value(out->list, (uint32_t)event->index, event->value, (uint32_t)event->offset);
  else if (event->type == TRUCE_SYSEX)
    send_sysex(out, event, sysex);
  else if (out->notes_as_midi)
    send_midi(out, *event);
  else if (event->type == TRUCE_NOTE_ON)
    send_note(out, event, CLAP_EVENT_NOTE_ON);
  else if (event->type == TRUCE_NOTE_OFF)
    send_note(out, event, CLAP_EVENT_NOTE_OFF);
  else if (event->type == TRUCE_NOTE_CHOKE)
    send_note(out, event, CLAP_EVENT_NOTE_CHOKE);
  else if (event->type == TRUCE_NOTE_END)
    send_note(out, event, CLAP_EVENT_NOTE_END);
  else if (event->type == TRUCE_NOTE_EXPRESSION)
    send_expression(out, event, event->index);
  else if (event->type == TRUCE_POLY_PRESSURE)
    send_expression(out, event, CLAP_NOTE_EXPRESSION_PRESSURE);
  else
    send_midi(out, *event);
}
