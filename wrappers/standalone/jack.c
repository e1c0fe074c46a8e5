// JACK, and PipeWire through its JACK library. Every channel of every bus is a port, so a patchbay can reach them all.
#ifdef __linux__

#include <string.h>

#include "core/text.h"
#include "engine.h"
#include "system.h"
#include "words.h"

typedef struct {
  uint32_t time;
  size_t size;
  uint8_t *bytes;
} jack_event_t;

#define JACK_FUNCTIONS(F)                                                                                              \
  F(void *, jack_client_open, const char *, int, int *, ...)                                                           \
  F(int, jack_client_close, void *)                                                                                    \
  F(void, jack_set_error_function, void (*)(const char *))                                                             \
  F(void, jack_set_info_function, void (*)(const char *))                                                              \
  F(int, jack_set_process_callback, void *, int (*)(uint32_t, void *), void *)                                         \
  F(void, jack_on_shutdown, void *, void (*)(void *), void *)                                                          \
  F(int, jack_activate, void *)                                                                                        \
  F(uint32_t, jack_get_sample_rate, void *)                                                                            \
  F(uint32_t, jack_get_buffer_size, void *)                                                                            \
  F(void *, jack_port_register, void *, const char *, const char *, unsigned long, unsigned long)                      \
  F(void *, jack_port_get_buffer, void *, uint32_t)                                                                    \
  F(const char *, jack_port_name, const void *)                                                                        \
  F(void *, jack_port_by_name, void *, const char *)                                                                   \
  F(int, jack_port_flags, const void *)                                                                                \
  F(int, jack_port_is_mine, const void *, const void *)                                                                \
  F(const char **, jack_get_ports, void *, const char *, const char *, unsigned long)                                  \
  F(void, jack_free, void *)                                                                                           \
  F(int, jack_connect, void *, const char *, const char *)                                                             \
  F(int, jack_disconnect, void *, const char *, const char *)                                                          \
  F(uint32_t, jack_midi_get_event_count, void *)                                                                       \
  F(int, jack_midi_event_get, jack_event_t *, void *, uint32_t)                                                        \
  F(void, jack_midi_clear_buffer, void *)                                                                              \
  F(int, jack_midi_event_write, void *, uint32_t, const uint8_t *, size_t)
static struct {
  JACK_FUNCTIONS(LIBRARY_POINTER)
} jack;

enum { NO_START_SERVER = 1, PORT_IS_INPUT = 1, PORT_IS_OUTPUT = 2, PORT_IS_PHYSICAL = 4, LONGEST_CLIENT_NAME = 60 };
static const char AUDIO[] = "32 bit float mono audio", MIDI[] = "8 bit raw midi";

static void *client, *audio_ports[2][TRUCE_MAX_CHANNELS], *midi_ports[2];
static device_t peers[2];
static uint32_t sample_rate;
static atomic_bool is_shut_down;

static void ignore(const char *message) { (void)message; }

static const char *join(void **joined) {
  if (!system_bind("libjack.so.0", JACK_FUNCTIONS(LIBRARY_NAME), &jack)) return "it is not installed";
  jack.jack_set_error_function(ignore);
  jack.jack_set_info_function(ignore);
  char name[LONGEST_CLIENT_NAME];
  truce_copy_text(name, sizeof name, truce_plugin.file_stem);
  int status;
  *joined = jack.jack_client_open(name, NO_START_SERVER, &status);
  return *joined ? NULL : "no server is running";
}

// The ports at the far end of ours, for the caller to free. Null when there are none.
static const char **far_ports(void *asker, direction_t direction, const char *type) {
  return jack.jack_get_ports(asker, NULL, type, direction == INWARD ? PORT_IS_OUTPUT : PORT_IS_INPUT);
}

// An audio device is a client, and a MIDI device one port.
static void add_ports(void *asker, direction_t direction, const char *type, bool physical, devices_t *devices) {
  const char **names = far_ports(asker, direction, type);
  for (const char **name = names; name && *name; name++) {
    const void *port = jack.jack_port_by_name(asker, *name);
    if (!port || jack.jack_port_is_mine(asker, port) || !(jack.jack_port_flags(port) & PORT_IS_PHYSICAL) == physical)
      continue;
    char id[DEVICE_TEXT];
    truce_copy_text(id, sizeof id, *name);
    if (type == AUDIO) id[strcspn(id, ":")] = 0;
    const device_t *known = devices_find(devices, id);
    if (!known || strcmp(known->id, id) != 0) devices_add(devices, id, id, physical);
  }
  if (names) jack.jack_free(names);
}

static const char *list_ports(direction_t direction, const char *type, devices_t *devices) {
  if (client && is_shut_down) return "the server has stopped";
  void *asker = client;
  const char *problem = client ? NULL : join(&asker);
  if (problem) return problem;
  add_ports(asker, direction, type, true, devices);
  // Before other programs, so that none of them is ever the default.
  if (type == AUDIO) devices_add(devices, "Not connected", "none", false);
  add_ports(asker, direction, type, false, devices);
  if (asker != client) jack.jack_client_close(asker);
  return NULL;
}

static const char *list_audio(direction_t direction, devices_t *devices) {
  return list_ports(direction, AUDIO, devices);
}

static bool wire(direction_t direction, const void *ours, const char *theirs, bool connected) {
  if (is_shut_down || !ours) return false;
  const char *own = jack.jack_port_name(ours);
  const char *from = direction == INWARD ? theirs : own, *to = direction == INWARD ? own : theirs;
  return (connected ? jack.jack_connect : jack.jack_disconnect)(client, from, to) == 0;
}

// Wires the main bus to the peer's ports in order. A mono source feeds the first two.
static void wire_peer(direction_t direction, bool connected) {
  if (is_shut_down) return;
  const char **names = far_ports(client, direction, AUDIO), *theirs[TRUCE_MAX_CHANNELS];
  const size_t length = strlen(peers[direction].id);
  uint32_t count = 0;
  for (const char **name = names; name && *name && count < COUNT_OF(theirs); name++)
    if (strncmp(*name, peers[direction].id, length) == 0 && (*name)[length] == ':') theirs[count++] = *name;

  const uint32_t channels = engine_main_channels(direction);
  for (uint32_t i = 0; i < channels && i < count; i++) wire(direction, audio_ports[direction][i], theirs[i], connected);
  if (direction == OUTWARD && channels == 1 && count > 1) wire(OUTWARD, audio_ports[OUTWARD][0], theirs[1], connected);
  if (direction == INWARD && count == 1 && channels > 1) wire(INWARD, audio_ports[INWARD][1], theirs[0], connected);
  if (names) jack.jack_free(names);
}

static void send_midi(void *buffer, uint32_t offset, const uint8_t *bytes, uint32_t size) {
  if (buffer) jack.jack_midi_event_write(buffer, offset, bytes, size);
}

// [audio]
static int process(uint32_t frames, void *context) {
  (void)context;
  float *buffers[2][TRUCE_MAX_CHANNELS] = {0};
  void *midi[2];
  for (direction_t direction = INWARD; direction <= OUTWARD; direction++) {
    for (uint32_t i = 0; i < TRUCE_MAX_CHANNELS && audio_ports[direction][i]; i++)
      buffers[direction][i] = jack.jack_port_get_buffer(audio_ports[direction][i], frames);
    midi[direction] = midi_ports[direction] ? jack.jack_port_get_buffer(midi_ports[direction], frames) : NULL;
  }
  if (midi[OUTWARD]) jack.jack_midi_clear_buffer(midi[OUTWARD]);

  engine_begin(&(engine_block_t){
      .frames = frames,
      .inputs = (const float *const *)buffers[INWARD],
      .outputs = buffers[OUTWARD],
      .send = send_midi,
      .context = midi[OUTWARD],
  });
  const uint32_t count = midi[INWARD] ? jack.jack_midi_get_event_count(midi[INWARD]) : 0;
  for (uint32_t i = 0; i < count; i++) {
    jack_event_t event;
    if (jack.jack_midi_event_get(&event, midi[INWARD], i) == 0)
      engine_midi(event.time, event.bytes, (uint32_t)event.size);
  }
  engine_end();
  return 0;
}

static void note_shutdown(void *context) {
  (void)context;
  is_shut_down = true;
}

// The main bus has in_1, in_2 and so on; the next has in2_1.
static bool register_ports(direction_t direction, const char *side, unsigned long flags, bool has_midi) {
  char name[32];
  uint32_t count;
  const truce_bus_t *buses = engine_buses(direction, &count);
  void **port = audio_ports[direction];
  for (uint32_t bus = 0; bus < count; bus++) {
    for (uint32_t channel = 1; channel <= buses[bus].channels; channel++) {
      words_format(name, sizeof name, "%s%.0u_%u", side, bus ? bus + 1 : 0, channel);
      if (!(*port++ = jack.jack_port_register(client, name, AUDIO, flags, 0))) return false;
    }
  }
  words_format(name, sizeof name, "midi_%s", side);
  return !has_midi || (midi_ports[direction] = jack.jack_port_register(client, name, MIDI, flags, 0));
}

static const char *open_client(const device_t *output, timing_t *timing) {
  const char *problem = join(&client);
  if (problem) return problem;
  is_shut_down = false;
  peers[OUTWARD] = *output;
  jack.jack_on_shutdown(client, note_shutdown, NULL);
  jack.jack_set_process_callback(client, process, NULL);
  sample_rate = jack.jack_get_sample_rate(client);
  *timing = (timing_t){sample_rate, jack.jack_get_buffer_size(client)};
  const bool has_ports = register_ports(INWARD, "in", PORT_IS_INPUT, truce_plugin.note_input_ports) &&
                         register_ports(OUTWARD, "out", PORT_IS_OUTPUT, truce_plugin.note_output_ports);
  return has_ports ? NULL : "the server has no room for more ports";
}

static const char *start(void) {
  if (jack.jack_activate(client) != 0) return "the server refused to start it";
  wire_peer(OUTWARD, true);
  return NULL;
}

static void close_client(void) {
  if (client) jack.jack_client_close(client);
  client = NULL;
  memset(audio_ports, 0, sizeof audio_ports);
  memset(midi_ports, 0, sizeof midi_ports);
}

static bool is_alive(direction_t direction) {
  (void)direction;
  return !is_shut_down && jack.jack_get_sample_rate(client) == sample_rate;
}

static const char *open_input(const device_t *input, timing_t timing) {
  (void)timing;
  peers[INWARD] = *input;
  wire_peer(INWARD, true);
  return NULL;
}

static void close_input(void) { wire_peer(INWARD, false); }

const audio_driver_t jack_audio = {
    .key = "jack",
    .name = "JACK",
    .has_own_timing = true,
    .list = list_audio,
    .open = open_client,
    .start = start,
    .close = close_client,
    .is_alive = is_alive,
    .open_input = open_input,
    .close_input = close_input,
};

static void list_midi(direction_t direction, devices_t *devices) { list_ports(direction, MIDI, devices); }

// A patchbay may have made the connection already, which JACK counts as a failure.
static bool connect_midi(direction_t direction, device_t *device) {
  device->handle = wire(direction, midi_ports[direction], device->id, true);
  return true;
}

static void disconnect_midi(direction_t direction, device_t *device) {
  if (device->handle) wire(direction, midi_ports[direction], device->id, false);
}

const midi_driver_t jack_midi = {
    .within = &jack_audio,
    .list = list_midi,
    .connect = connect_midi,
    .disconnect = disconnect_midi,
};

#endif
