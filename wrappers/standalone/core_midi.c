// Core MIDI, through its MIDI 1.0 packet lists.
#ifdef __APPLE__

#include <stdlib.h>
#include <string.h>

#include "apple.h"
#include "core/plugin.h"
#include "midi_queue.h"
#include "words.h"

// A list is a 32-bit count, then packets: a 64-bit time, a 16-bit length and the bytes. On arm64 each packet starts at
// a multiple of four.
enum { FIRST_PACKET = 4, LENGTH_AT = 8, BYTES_AT = 10 };
#ifdef __aarch64__
enum { PACKET_ALIGNMENT = 4 };
#else
enum { PACKET_ALIGNMENT = 1 };
#endif

#define MIDI_FUNCTIONS(F)                                                                                              \
  F(int32_t, MIDIClientCreate, const void *, void *, void *, uint32_t *)                                               \
  F(int32_t, MIDIInputPortCreate, uint32_t, const void *, void (*)(const uint8_t *, void *, void *), void *,           \
    uint32_t *)                                                                                                        \
  F(int32_t, MIDIOutputPortCreate, uint32_t, const void *, uint32_t *)                                                 \
  F(unsigned long, MIDIGetNumberOfSources, void)                                                                       \
  F(unsigned long, MIDIGetNumberOfDestinations, void)                                                                  \
  F(uint32_t, MIDIGetSource, unsigned long)                                                                            \
  F(uint32_t, MIDIGetDestination, unsigned long)                                                                       \
  F(int32_t, MIDIObjectGetStringProperty, uint32_t, const void *, const void **)                                       \
  F(int32_t, MIDIPortConnectSource, uint32_t, uint32_t, void *)                                                        \
  F(int32_t, MIDIPortDisconnectSource, uint32_t, uint32_t)                                                             \
  F(void *, MIDIPacketListInit, void *)                                                                                \
  F(void *, MIDIPacketListAdd, void *, unsigned long, void *, uint64_t, unsigned long, const uint8_t *)                \
  F(int32_t, MIDISend, uint32_t, uint32_t, const void *)
static struct {
  MIDI_FUNCTIONS(LIBRARY_POINTER)
} midi;

static const void *const *display_name;
static uint32_t ports[2];
// Never freed, since a packet may still be on its way when its source is disconnected.
static struct {
  uint32_t source;
  midi_stream_t stream;
} inputs[MAX_DEVICES];

// [Core MIDI's thread]
static void receive(const uint8_t *list, void *port_context, void *stream) {
  (void)port_context;
  uint32_t count;
  memcpy(&count, list, sizeof count);
  for (const uint8_t *packet = list + FIRST_PACKET; count > 0; count--) {
    uint16_t length;
    memcpy(&length, packet + LENGTH_AT, sizeof length);
    midi_receive(stream, packet + BYTES_AT, length);
    packet += BYTES_AT + length;
    packet += -(uintptr_t)packet % PACKET_ALIGNMENT;
  }
}

static bool open_client(void) {
  if (!apple_bind(APPLE_FRAMEWORK("CoreMIDI"), MIDI_FUNCTIONS(LIBRARY_NAME), &midi) ||
      !system_bind(APPLE_FRAMEWORK("CoreMIDI"), "kMIDIPropertyDisplayName\0", &display_name))
    return false;
  const void *name = apple_string(truce_plugin.name);
  uint32_t client;
  return midi.MIDIClientCreate(name, NULL, NULL, &client) == 0 &&
         midi.MIDIInputPortCreate(client, name, receive, NULL, &ports[INWARD]) == 0 &&
         midi.MIDIOutputPortCreate(client, name, &ports[OUTWARD]) == 0;
}

static void list(direction_t direction, devices_t *devices) {
  static bool has_tried, is_open;
  if (!has_tried) is_open = open_client();
  has_tried = true;
  if (!is_open) return;
  const unsigned long count = direction == INWARD ? midi.MIDIGetNumberOfSources() : midi.MIDIGetNumberOfDestinations();
  for (unsigned long i = 0; i < count; i++) {
    const uint32_t endpoint = direction == INWARD ? midi.MIDIGetSource(i) : midi.MIDIGetDestination(i);
    const void *string = NULL;
    if (!endpoint || midi.MIDIObjectGetStringProperty(endpoint, *display_name, &string)) continue;
    char name[DEVICE_TEXT], id[16];
    apple_take_string(string, name);
    words_format(id, sizeof id, "#%u", endpoint);
    devices_add(devices, name, id, true);
  }
}

static bool connect_endpoint(direction_t direction, device_t *device) {
  const uint32_t endpoint = (uint32_t)strtoul(device->id + 1, NULL, 10);
  device->handle = endpoint;
  if (direction == OUTWARD) return true;
  size_t slot = 0;
  while (slot < COUNT_OF(inputs) && inputs[slot].source) slot++;
  if (slot == COUNT_OF(inputs) || midi.MIDIPortConnectSource(ports[INWARD], endpoint, &inputs[slot].stream))
    return false;
  inputs[slot].source = endpoint;
  return true;
}

static void disconnect_endpoint(direction_t direction, device_t *device) {
  if (direction == OUTWARD) return;
  midi.MIDIPortDisconnectSource(ports[INWARD], (uint32_t)device->handle);
  for (size_t slot = 0; slot < COUNT_OF(inputs); slot++)
    if (inputs[slot].source == device->handle) inputs[slot].source = 0;
}

static void send_message(const device_t *device, const uint8_t *bytes, uint32_t size) {
  _Alignas(8) uint8_t list[MAX_MIDI_MESSAGE + 64];
  if (midi.MIDIPacketListAdd(list, sizeof list, midi.MIDIPacketListInit(list), 0, size, bytes))
    midi.MIDISend(ports[OUTWARD], (uint32_t)device->handle, list);
}

const midi_driver_t core_midi = {
    .list = list,
    .connect = connect_endpoint,
    .disconnect = disconnect_endpoint,
    .send = send_message,
    .pump = apple_pump,
};

#endif
