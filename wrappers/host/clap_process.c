// Blocks and events in CLAP's terms.
#include <math.h>
#include <string.h>

#include "clap_backend.h"
#include "system.h"

enum { FOREIGN_SPACE_ID = 0x7472 };

// Unknown fields hold nonsense, so that a plugin that ignores their flags shows it.
static double or_nonsense(double value) { return isnan(value) ? 999 : value; }
static int64_t fixed(double time) { return llround(or_nonsense(time) * CLAP_TIME_UNITS); }

static clap_event_transport_t write_transport(const host_transport_t *from) {
  return (clap_event_transport_t){
      .header = {.size = sizeof(clap_event_transport_t), .type = CLAP_EVENT_TRANSPORT},
      .flags = (from->playing ? CLAP_TRANSPORT_IS_PLAYING : 0) | (from->recording ? CLAP_TRANSPORT_IS_RECORDING : 0) |
               (from->looping ? CLAP_TRANSPORT_IS_LOOP_ACTIVE : 0) |
               (isnan(from->tempo) ? 0 : CLAP_TRANSPORT_HAS_TEMPO) |
               (isnan(from->beats) ? 0 : CLAP_TRANSPORT_HAS_BEATS_TIMELINE) |
               (isnan(from->seconds) ? 0 : CLAP_TRANSPORT_HAS_SECONDS_TIMELINE) |
               (isnan(from->numerator) ? 0 : CLAP_TRANSPORT_HAS_TIME_SIGNATURE),
      .song_pos_beats = fixed(from->beats),
      .song_pos_seconds = fixed(from->seconds),
      .tempo = or_nonsense(from->tempo),
      .loop_start_beats = fixed(from->loop_start),
      .loop_end_beats = fixed(from->loop_end),
      // The bar shares its flag with the position.
      .bar_start = fixed(isnan(from->bar_start) && !isnan(from->beats) ? 0 : from->bar_start),
      .tsig_num = (uint16_t)or_nonsense(from->numerator),
      .tsig_denom = (uint16_t)or_nonsense(from->denominator),
  };
}

static clap_any_event_t write_event(const host_event_t *from) {
  int16_t port = (int16_t)from->port, channel = (int16_t)from->channel, key = (int16_t)from->note;
  clap_any_event_t to;
  switch (from->kind) {
  case HOST_NOTE_ON:
  case HOST_NOTE_OFF:
  case HOST_NOTE_CHOKE:
  case HOST_NOTE_END:
    to.note = (clap_event_note_t){{.size = sizeof to.note}, from->note_id, port, channel, key, from->value};
    to.header.type = (uint16_t)(CLAP_EVENT_NOTE_ON + (from->kind - HOST_NOTE_ON));
    break;
  case HOST_EXPRESSION:
    to.expression = (clap_event_note_expression_t){
        {.size = sizeof to.expression}, (int32_t)from->id, from->note_id, port, channel, key, from->value};
    to.header.type = CLAP_EVENT_NOTE_EXPRESSION;
    break;
  case HOST_MIDI:
    to.midi = (clap_event_midi_t){{.size = sizeof to.midi, .type = CLAP_EVENT_MIDI}, (uint16_t)port, {0}};
    memcpy(to.midi.data, from->midi, sizeof to.midi.data);
    break;
  case HOST_SYSEX:
    to.sysex = (clap_event_midi_sysex_t){
        {.size = sizeof to.sysex, .type = CLAP_EVENT_MIDI_SYSEX}, (uint16_t)port, from->sysex, from->sysex_size};
    break;
  case HOST_TRANSPORT: to.transport = write_transport(&from->transport); break;
  default:
    to.param =
        (clap_event_param_value_t){{.size = sizeof to.param}, from->id, NULL, from->note_id, -1, -1, -1, from->value};
    to.header.type = from->kind == HOST_MODULATION ? CLAP_EVENT_PARAM_MOD : CLAP_EVENT_PARAM_VALUE;
    to.header.space_id = from->kind == HOST_FOREIGN_PARAM ? FOREIGN_SPACE_ID : CLAP_CORE_EVENT_SPACE_ID;
  }
  to.header.time = (uint32_t)from->offset;
  return to;
}

static bool read_event(const clap_any_event_t *from, host_event_t *to) {
  switch (from->header.type) {
  case CLAP_EVENT_NOTE_ON:
  case CLAP_EVENT_NOTE_OFF:
  case CLAP_EVENT_NOTE_CHOKE:
  case CLAP_EVENT_NOTE_END:
    *to = (host_event_t){.kind = HOST_NOTE_ON + (from->header.type - CLAP_EVENT_NOTE_ON),
                         .port = from->note.port_index,
                         .channel = from->note.channel,
                         .note = from->note.key,
                         .note_id = from->note.note_id,
                         .value = from->note.velocity};
    return true;
  case CLAP_EVENT_NOTE_EXPRESSION:
    *to = (host_event_t){.kind = HOST_EXPRESSION,
                         .port = from->expression.port_index,
                         .channel = from->expression.channel,
                         .note = from->expression.key,
                         .note_id = from->expression.note_id,
                         .id = (uint32_t)from->expression.expression_id,
                         .value = from->expression.value};
    return true;
  case CLAP_EVENT_PARAM_VALUE:
    *to = (host_event_t){.kind = HOST_PARAM, .id = from->param.param_id, .value = from->param.value};
    return true;
  case CLAP_EVENT_PARAM_GESTURE_BEGIN:
  case CLAP_EVENT_PARAM_GESTURE_END:
    *to = (host_event_t){.kind = HOST_GESTURE_BEGIN + (from->header.type - CLAP_EVENT_PARAM_GESTURE_BEGIN),
                         .id = from->gesture.param_id};
    return true;
  case CLAP_EVENT_MIDI:
    *to = (host_event_t){.kind = HOST_MIDI, .port = from->midi.port_index};
    memcpy(to->midi, from->midi.data, sizeof to->midi);
    return true;
  case CLAP_EVENT_MIDI_SYSEX:
    *to = (host_event_t){.kind = HOST_SYSEX,
                         .port = from->sysex.port_index,
                         .sysex = (uint8_t *)from->sysex.buffer,
                         .sysex_size = from->sysex.size};
    return true;
  default: return false;
  }
}

// [audio]
static uint32_t count_events(const clap_input_events_t *list) { return as_clap(list->ctx)->event_count; }

// [audio]
static const clap_event_header_t *get_event(const clap_input_events_t *list, uint32_t index) {
  return index < count_events(list) ? &as_clap(list->ctx)->events[index].header : NULL;
}

// [audio]
static bool take_event(const clap_output_events_t *list, const clap_event_header_t *header) {
  clap_instance_t *self = list->ctx;
  if (self->refuses_output) return false;
  host_event_t event;
  if (header->space_id == CLAP_CORE_EVENT_SPACE_ID && read_event((const clap_any_event_t *)header, &event)) {
    event.offset = (int32_t)header->time;
    host_events_add(&self->base.output_events, &event);
  }
  return true;
}

static void prepare_events(clap_instance_t *self, const host_event_t *events, uint32_t count, bool refuses_output) {
  self->events = host_resize(self->events, count * sizeof *self->events);
  self->event_count = count;
  for (uint32_t i = 0; i < count; i++) self->events[i] = write_event(&events[i]);
  self->in = (clap_input_events_t){self, count_events, get_event};
  self->out = (clap_output_events_t){self, take_event};
  self->refuses_output = refuses_output;
}

static void prepare_buffers(clap_instance_t *self, int direction, void **channels, const host_block_t *block) {
  const host_info_t *info = &self->base.info;
  bool wide = self->base.setup.wide != block->wrong_sample_size;
  for (uint32_t bus = 0; bus < info->bus_counts[direction]; bus++) {
    uint32_t count = info->buses[direction][bus].channels;
    void **given = channels && channels[0] && !block->no_channels ? channels : NULL;
    self->buffers[direction][bus] = (clap_audio_buffer_t){
        .data32 = wide ? NULL : (float **)given,
        .data64 = wide ? (double **)given : NULL,
        .channel_count = block->no_channels ? 0 : count,
    };
    if (channels) channels += count;
  }
}

void host_clap_prepare(host_instance_t *instance, const host_block_t *block) {
  clap_instance_t *self = as_clap(instance);
  prepare_events(self, block->events, block->event_count, block->full_output_lists);
  prepare_buffers(self, HOST_INPUT, block->inputs, block);
  prepare_buffers(self, HOST_OUTPUT, block->outputs, block);
  if (block->transport) self->transport = write_transport(block->transport);
  self->process = (clap_process_t){
      .steady_time = -1,
      .frames_count = block->frames,
      .transport = block->transport ? &self->transport : NULL,
      .audio_inputs = self->buffers[HOST_INPUT],
      .audio_outputs = self->buffers[HOST_OUTPUT],
      .audio_inputs_count = instance->info.bus_counts[HOST_INPUT],
      .audio_outputs_count = instance->info.bus_counts[HOST_OUTPUT],
      .in_events = &self->in,
      .out_events = block->no_output_lists ? NULL : &self->out,
  };
}

_Static_assert((int)HOST_STATUS_SLEEP == (int)CLAP_PROCESS_SLEEP, "host_status_t has CLAP's numbers");

host_status_t host_clap_process(host_instance_t *instance) {
  clap_instance_t *self = as_clap(instance);
  int32_t status = self->plugin->process(self->plugin, &self->process);
  return status >= 0 && status <= CLAP_PROCESS_SLEEP ? (host_status_t)status : HOST_STATUS_ERROR;
}

uint64_t host_clap_constant_mask(host_instance_t *instance, uint32_t output_bus) {
  return as_clap(instance)->buffers[HOST_OUTPUT][output_bus].constant_mask;
}

void host_clap_flush(host_instance_t *instance, const host_event_t *events, uint32_t count) {
  clap_instance_t *self = as_clap(instance);
  prepare_events(self, events, count, false);
  if (self->params) self->params->flush(self->plugin, &self->in, &self->out);
}
