// Blocks. A control port has one value for a whole run, so a block is cut into runs at each change of a parameter.
#include <math.h>
#include <string.h>

#include "lv2_backend.h"

static bool sets_param(const host_event_t *event) { return event->kind == HOST_PARAM || event->kind == HOST_RAW_PARAM; }

void host_lv2_set_port(lv2_port_t *port, double value) {
  port->wanted = value;
  port->value = (float)(port->param->bypass ? 1 - value : value);
}

static void append(lv2_instance_t *self, int32_t note_port, int64_t frame, const char *type, const void *body,
                   uint32_t size) {
  for (lv2_port_t *port = self->ports; port < self->ports + self->port_count; port++) {
    if (port->kind != LV2_EVENT_PORT || port->direction != HOST_INPUT || port->number != note_port) continue;
    const uint64_t used = sizeof(LV2_Atom) + port->events->atom.size, total = sizeof(LV2_Atom_Event) + lv2_padded(size);
    if (used + total > LV2_EVENT_BYTES) return;
    LV2_Atom_Event *event = (LV2_Atom_Event *)((uint8_t *)port->events + used);
    *event = (LV2_Atom_Event){frame, {size, lv2_urid(self, type)}};
    memcpy(event + 1, body, size);
    port->events->atom.size += (uint32_t)total;
  }
}

// Like REAPER, this tells the time only to a port that takes MIDI.
static void send_position(lv2_instance_t *self, int64_t frame, const host_transport_t *transport) {
  const double beats_in_quarter = isnan(transport->denominator) ? 1 : transport->denominator / 4;
  const struct {
    const char *key;
    double value;
  } fields[] = {
      {LV2_TIME__speed, transport->playing},
      {LV2_TIME__frame, transport->seconds * self->sample_rate},
      {LV2_TIME__beat, transport->beats * beats_in_quarter},
      {LV2_TIME__barBeat, (transport->beats - transport->bar_start) * beats_in_quarter},
      {LV2_TIME__beatsPerMinute, transport->tempo},
      {LV2_TIME__beatsPerBar, transport->numerator},
      {LV2_TIME__beatUnit, transport->denominator},
  };
  struct {
    LV2_Atom_Object_Body object;
    struct {
      LV2_Atom_Property_Body property;
      double value;
    } items[sizeof fields / sizeof *fields];
  } position = {.object = {.otype = lv2_urid(self, LV2_TIME__Position)}};
  uint32_t count = 0;
  for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
    if (isnan(fields[i].value)) continue;
    position.items[count].property =
        (LV2_Atom_Property_Body){lv2_urid(self, fields[i].key), 0, {sizeof(double), lv2_urid(self, LV2_ATOM__Double)}};
    position.items[count++].value = fields[i].value;
  }
  append(self, 0, frame, LV2_ATOM__Object, &position, sizeof position.object + count * sizeof *position.items);
}

static void send_event(lv2_instance_t *self, int64_t frame, const host_event_t *event) {
  if (sets_param(event)) {
    lv2_port_t *port = host_lv2_find_port(self, event->id);
    if (port && port->direction == HOST_INPUT) host_lv2_set_port(port, event->value);
  } else if (event->kind == HOST_TRANSPORT) {
    send_position(self, frame, &event->transport);
  } else if (event->kind == HOST_SYSEX) {
    append(self, event->port, frame, LV2_MIDI__MidiEvent, event->sysex, event->sysex_size);
  } else if (event->kind == HOST_MIDI) {
    append(self, event->port, frame, LV2_MIDI__MidiEvent, event->midi, (event->midi[0] & 0xe0) == 0xc0 ? 2 : 3);
  } else if ((event->kind == HOST_NOTE_ON || event->kind == HOST_NOTE_OFF) && event->note >= 0) {
    const uint8_t message[] = {(event->kind == HOST_NOTE_ON ? 0x90 : 0x80) | (event->channel & 0x0f),
                               event->note & 0x7f, (uint8_t)(event->value * 127 + 0.5)};
    append(self, event->port, frame, LV2_MIDI__MidiEvent, message, sizeof message);
  }
}

static void connect_ports(lv2_instance_t *self, const host_block_t *block, uint32_t start) {
  for (uint32_t index = 0; index < self->port_count; index++) {
    lv2_port_t *port = &self->ports[index];
    void *data = &port->value;
    if (port->kind == LV2_AUDIO_PORT) {
      void **channels = port->direction == HOST_INPUT ? block->inputs : block->outputs;
      data = channels && channels[port->number] ? (float *)channels[port->number] + start : NULL;
    } else if (port->kind == LV2_EVENT_PORT && port->direction == HOST_INPUT) {
      *port->events = (LV2_Atom_Sequence){.atom = {8, lv2_urid(self, LV2_ATOM__Sequence)}};
      data = port->events;
    } else if (port->kind == LV2_EVENT_PORT) {
      const uint32_t capacity = block->full_output_lists ? 8 : LV2_EVENT_BYTES - sizeof(LV2_Atom);
      port->events->atom = (LV2_Atom){capacity, lv2_urid(self, LV2_ATOM__Chunk)};
      data = block->no_output_lists ? NULL : port->events;
    }
    self->descriptor->connect_port(self->handle, index, data);
  }
}

static void collect_events(lv2_instance_t *self, const lv2_port_t *port, uint32_t start) {
  if (port->events->atom.type != lv2_urid(self, LV2_ATOM__Sequence)) {
    self->base.heard.misbehaviour = "it left an output port without a sequence";
    return;
  }
  const uint8_t *end = (const uint8_t *)port->events + sizeof(LV2_Atom) + port->events->atom.size;
  for (uint8_t *at = (uint8_t *)(port->events + 1); at < end;) {
    const LV2_Atom_Event *sent = (const LV2_Atom_Event *)at;
    uint8_t *bytes = at + sizeof *sent;
    at = bytes + lv2_padded(sent->body.size);
    if (sent->body.type != lv2_urid(self, LV2_MIDI__MidiEvent)) continue;
    host_event_t event = {.kind = HOST_MIDI, .offset = (int32_t)(start + sent->frames), .port = port->number};
    if (bytes[0] == 0xf0)
      event.kind = HOST_SYSEX, event.sysex = bytes, event.sysex_size = sent->body.size;
    else
      memcpy(event.midi, bytes, sent->body.size < 3 ? sent->body.size : 3);
    host_events_t *events = &self->base.output_events;
    host_events_add(events, &event);
    // Each port's own order is the plugin's to get right.
    for (host_event_t *last = &events->items[events->count - 1];
         last > events->items && last[-1].port != last->port && last[-1].offset > last->offset; last--)
      event = *last, *last = last[-1], last[-1] = event;
  }
}

static void play(lv2_instance_t *self, const host_block_t *block) {
  host_lv2_lock(self);
  if (self->freewheeling) self->freewheeling->value = self->base.setup.offline;
  uint32_t start = 0, next = 0;
  do {
    connect_ports(self, block, start);
    if (start == 0 && block->transport) send_position(self, 0, block->transport);
    uint32_t end = block->frames;
    for (uint32_t i = next; i < block->event_count && end == block->frames; i++) {
      const int64_t offset = block->events[i].offset;
      if (sets_param(&block->events[i]) && offset > start && offset < end) end = (uint32_t)offset;
    }
    for (; next < block->event_count && (end == block->frames || block->events[next].offset < (int64_t)end); next++)
      send_event(self, (int64_t)block->events[next].offset - start, &block->events[next]);
    self->descriptor->run(self->handle, end - start);
    for (const lv2_port_t *port = self->ports; port < self->ports + self->port_count; port++)
      if (port->kind == LV2_EVENT_PORT && port->direction == HOST_OUTPUT && !block->no_output_lists)
        collect_events(self, port, start);
    start = end;
  } while (start < block->frames);
  host_lv2_unlock(self);
}

host_status_t host_lv2_process(host_instance_t *instance) {
  if (!instance->active) return HOST_STATUS_ERROR;
  play(as_lv2(instance), &as_lv2(instance)->block);
  return HOST_STATUS_CONTINUE;
}

// Only an active plugin may run, even for no frames.
void host_lv2_flush(host_instance_t *instance, const host_event_t *events, uint32_t count) {
  lv2_instance_t *self = as_lv2(instance);
  if (!instance->active) self->descriptor->activate(self->handle);
  play(self, &(host_block_t){.events = events, .event_count = count});
  if (!instance->active) self->descriptor->deactivate(self->handle);
}
