// One block. All of it is [audio].
#include <math.h>
#include <string.h>

#include "core/midi.h"
#include "instance.h"

#define SYSEX_START 0xf0

static uint32_t midi_size(uint8_t status) { return (status & 0xe0) == 0xc0 ? 2 : 3; }

static void read_controls(instance_t *self) {
  for (uint32_t index = 0; index <= truce_plugin.bypass_index; index++) {
    const float *port = self->ports[port_of_param(&self->plan, index)];
    if (!port || *port == atomic_load_explicit(&self->seen[index], memory_order_relaxed) || !isfinite(*port)) continue;
    // A port that has only caught up with the editor would round the value off.
    if (*port != truce_lv2_to_port(index, truce_get_param(self->core, index))) {
      const truce_event_t change = {
          .type = TRUCE_PARAM_VALUE, .index = (int32_t)index, .value = truce_lv2_from_port(index, *port)};
      truce_push_event(self->core, &change, NULL);
    }
    atomic_store_explicit(&self->seen[index], *port, memory_order_release);
  }
}

static void write_controls(const instance_t *self) {
  for (uint32_t index = truce_plugin.bypass_index + 1; index < truce_plugin.param_count; index++) {
    float *port = self->ports[port_of_param(&self->plan, index)];
    if (port) *port = truce_lv2_to_port(index, truce_get_param(self->core, index));
  }
  float *latency = self->ports[PORT_LATENCY];
  if (latency) *latency = (float)truce_latency(self->core);
}

static void push_midi(const instance_t *self, uint32_t port, uint32_t offset, const uint8_t *bytes, uint32_t size) {
  truce_event_t event = {.offset = (int32_t)offset, .port = (int32_t)port};
  if (bytes[0] == SYSEX_START) {
    event.type = TRUCE_SYSEX;
    event.size = (int32_t)size;
    truce_push_event(self->core, &event, bytes);
  } else if (size >= midi_size(bytes[0])) {
    const uint8_t message[3] = {bytes[0], bytes[1], size > 2 ? bytes[2] : 0};
    if (truce_midi_decode(message, &event)) truce_push_event(self->core, &event, NULL);
  }
}

static void push_event(instance_t *self, uint32_t port, const LV2_Atom_Event *event, uint32_t frames) {
  const LV2_Atom *atom = &event->body;
  const uint32_t last = frames > 0 ? frames - 1 : 0;
  const uint32_t offset = event->frames < 0 ? 0 : event->frames > last ? last : (uint32_t)event->frames;
  if (atom->type == self->urids.midi && atom->size > 0 && port < truce_plugin.note_input_ports) {
    push_midi(self, port, offset, (const uint8_t *)(atom + 1), atom->size);
  } else if (truce_plugin.reads_transport && truce_lv2_class_of(&self->urids, atom) == self->urids.position) {
    truce_lv2_move_timeline(&self->timeline, &self->urids, atom, offset);
    const truce_transport_t transport = truce_lv2_transport(&self->timeline, offset);
    truce_push_transport(self->core, offset, &transport);
  }
}

// The core wants the events of all ports in one order.
static void push_events(instance_t *self, uint32_t frames) {
  for (;;) {
    const LV2_Atom_Event *earliest = NULL;
    uint32_t from = 0;
    for (uint32_t port = 0; port < self->input_count; port++) {
      const LV2_Atom_Event *event = truce_lv2_peek(&self->inputs[port]);
      if (event && (!earliest || event->frames < earliest->frames)) earliest = event, from = port;
    }
    if (!earliest) return;
    push_event(self, from, earliest, frames);
    truce_lv2_skip(&self->inputs[from]);
  }
}

// The last quarter of a port is kept for the ends of notes, and those that still do not fit go in the next block.
static void send_event(void *context, const truce_event_t *event, const uint8_t *sysex) {
  const instance_t *self = context;
  uint8_t message[3];
  if (!sysex && !truce_midi_encode(event, message)) return;
  const writer_t *writer = &self->outputs[event->port];
  const uint32_t size = sysex ? (uint32_t)event->size : midi_size(message[0]);
  const bool ends_note = event->type == TRUCE_NOTE_OFF || event->type == TRUCE_NOTE_CHOKE;
  void *body = truce_lv2_append(writer, event->offset, self->urids.midi, size, ends_note ? 0 : writer->capacity / 4);
  if (body) memcpy(body, sysex ? sysex : message, size);
  if (body || !ends_note) return;
  self->unended[event->port].any = true;
  self->unended[event->port].channels[event->note] |= (uint16_t)(1u << event->channel);
}

static void end_unended_notes(instance_t *self, int32_t port) {
  if (!self->unended[port].any) return;
  const unended_t unended = self->unended[port];
  self->unended[port] = (unended_t){0};
  for (int32_t i = 0; i < 16 * 128; i++) {
    const truce_event_t off = {.type = TRUCE_NOTE_OFF, .port = port, .channel = i % 16, .note = i / 16};
    if (unended.channels[off.note] >> off.channel & 1) send_event(self, &off, NULL);
  }
}

static void open_event_ports(instance_t *self) {
  for (uint32_t i = 0; i < self->input_count; i++) {
    const uint32_t port = i == 0 ? PORT_EVENTS_IN : self->plan.more_midi_in + i - 1;
    self->inputs[i] = truce_lv2_read_sequence(&self->urids, self->ports[port]);
  }
  for (uint32_t i = 0; i < self->output_count; i++) {
    const uint32_t port = i == 0 ? PORT_EVENTS_OUT : self->plan.more_midi_out + i - 1;
    self->outputs[i] = truce_lv2_write_sequence(&self->urids, self->ports[port]);
    end_unended_notes(self, (int32_t)i);
  }
}

static void announce_changed_state(instance_t *self) {
  if (!atomic_load_explicit(&self->state_changed, memory_order_relaxed)) return;
  LV2_Atom_Object_Body *message = truce_lv2_append(&self->outputs[0], 0, self->urids.object, sizeof *message, 0);
  if (!message) return;
  message->otype = self->urids.state_changed;
  self->state_changed = false;
}

void truce_lv2_run(void *instance, uint32_t frames) {
  instance_t *self = instance;
  open_event_ports(self);
  if (self->worker && truce_plugin.file_port_count > 0) truce_lv2_exchange_files(self);
  announce_changed_state(self);

  truce_transport_t transport;
  if (truce_plugin.reads_transport) transport = truce_lv2_transport(&self->timeline, 0);
  const float *freewheeling = self->ports[PORT_FREEWHEELING];
  const truce_block_t block = {
      .frames = frames,
      .offline = freewheeling && *freewheeling > 0,
      .inputs = (const void *const *)&self->ports[self->plan.audio_in],
      .outputs = &self->ports[self->plan.audio_out],
      .transport = truce_plugin.reads_transport ? &transport : NULL,
      .sink = truce_plugin.note_output_ports > 0 ? send_event : NULL,
      .sink_context = self,
  };
  truce_begin_block(self->core, &block);
  read_controls(self);
  push_events(self, frames);
  truce_end_block(self->core);
  write_controls(self);
  self->timeline.elapsed += frames;
}
