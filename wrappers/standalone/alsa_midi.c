// ALSA's sequencer. The app is a client with a port each way, which a patchbay can reach too.
#ifdef __linux__

#include <errno.h>
#include <poll.h>
#include <stdlib.h>

#include "alsa.h"
#include "core/plugin.h"
#include "midi_queue.h"
#include "system.h"
#include "words.h"

typedef struct {
  uint8_t client, port;
} address_t;

typedef struct {
  uint8_t type, flags, tag, queue;
  uint32_t time[2];
  address_t source, destination;
  uint32_t data[3];
} sequencer_event_t;

#define SEQUENCER_FUNCTIONS(F)                                                                                         \
  F(int, snd_seq_open, void **, const char *, int, int)                                                                \
  F(int, snd_seq_client_id, void *)                                                                                    \
  F(int, snd_seq_set_client_name, void *, const char *)                                                                \
  F(int, snd_seq_create_simple_port, void *, const char *, unsigned, unsigned)                                         \
  F(int, snd_seq_client_info_malloc, void **)                                                                          \
  F(void, snd_seq_client_info_set_client, void *, int)                                                                 \
  F(int, snd_seq_client_info_get_client, const void *)                                                                 \
  F(int, snd_seq_query_next_client, void *, void *)                                                                    \
  F(int, snd_seq_port_info_malloc, void **)                                                                            \
  F(void, snd_seq_port_info_set_client, void *, int)                                                                   \
  F(void, snd_seq_port_info_set_port, void *, int)                                                                     \
  F(int, snd_seq_port_info_get_port, const void *)                                                                     \
  F(const char *, snd_seq_port_info_get_name, const void *)                                                            \
  F(unsigned, snd_seq_port_info_get_capability, const void *)                                                          \
  F(unsigned, snd_seq_port_info_get_type, const void *)                                                                \
  F(int, snd_seq_query_next_port, void *, void *)                                                                      \
  F(int, snd_seq_connect_from, void *, int, int, int)                                                                  \
  F(int, snd_seq_connect_to, void *, int, int, int)                                                                    \
  F(int, snd_seq_disconnect_from, void *, int, int, int)                                                               \
  F(int, snd_seq_disconnect_to, void *, int, int, int)                                                                 \
  F(int, snd_seq_poll_descriptors, void *, struct pollfd *, unsigned, short)                                           \
  F(int, snd_seq_event_input, void *, sequencer_event_t **)                                                            \
  F(int, snd_seq_event_output_direct, void *, sequencer_event_t *)                                                     \
  F(int, snd_midi_event_new, size_t, void **)                                                                          \
  F(void, snd_midi_event_no_status, void *, int)                                                                       \
  F(long, snd_midi_event_decode, void *, uint8_t *, long, const sequencer_event_t *)                                   \
  F(long, snd_midi_event_encode, void *, const uint8_t *, long, sequencer_event_t *)
static struct {
  SEQUENCER_FUNCTIONS(LIBRARY_POINTER)
} alsa;

enum { DUPLEX = 3, NONBLOCK = 1, SYSTEM_CLIENT = 0, SUBSCRIBERS = 254, UNKNOWN_PORT = 253, DIRECT = 253 };
enum { READABLE = 1 << 0 | 1 << 5, WRITABLE = 1 << 1 | 1 << 6, NO_EXPORT = 1 << 7 };
enum { GENERIC_MIDI = 1 << 1, HARDWARE = 1 << 16, APPLICATION = 1 << 20 };

// All of these last as long as the process.
static void *sequencer, *coders[2], *client_info, *port_info;
static int ports[2];
static worker_t reader;
static bool is_open;

static void read_events(worker_t *worker) {
  static midi_stream_t stream;
  struct pollfd descriptor;
  if (alsa.snd_seq_poll_descriptors(sequencer, &descriptor, 1, POLLIN) != 1) return;
  while (!worker->stopping) {
    sequencer_event_t *event;
    const int result = alsa.snd_seq_event_input(sequencer, &event);
    if (result >= 0) {
      uint8_t bytes[MAX_MIDI_MESSAGE];
      const long size = alsa.snd_midi_event_decode(coders[INWARD], bytes, sizeof bytes, event);
      if (size > 0) midi_receive(&stream, bytes, (uint32_t)size);
    } else if (result == -EAGAIN || result == -EINTR) {
      poll(&descriptor, 1, -1);
    } else if (result != -ENOSPC) { // which is an overrun, and passes
      return;
    }
  }
}

static bool open_sequencer(void) {
  if (!alsa_bind(SEQUENCER_FUNCTIONS(LIBRARY_NAME), &alsa) || alsa.snd_seq_client_info_malloc(&client_info) < 0 ||
      alsa.snd_seq_port_info_malloc(&port_info) < 0 || alsa.snd_midi_event_new(MAX_MIDI_MESSAGE, &coders[INWARD]) < 0 ||
      alsa.snd_midi_event_new(MAX_MIDI_MESSAGE, &coders[OUTWARD]) < 0 ||
      alsa.snd_seq_open(&sequencer, "default", DUPLEX, NONBLOCK) < 0)
    return false;
  alsa.snd_midi_event_no_status(coders[INWARD], true);
  alsa.snd_seq_set_client_name(sequencer, truce_plugin.name);
  if (truce_plugin.note_output_ports)
    ports[OUTWARD] =
        alsa.snd_seq_create_simple_port(sequencer, truce_plugin.name, READABLE, GENERIC_MIDI | APPLICATION);
  if (!truce_plugin.note_input_ports) return true;
  ports[INWARD] = alsa.snd_seq_create_simple_port(sequencer, truce_plugin.name, WRITABLE, GENERIC_MIDI | APPLICATION);
  return system_start_worker(&reader, read_events);
}

static void add_ports(int client, unsigned needed, devices_t *devices) {
  alsa.snd_seq_port_info_set_client(port_info, client);
  alsa.snd_seq_port_info_set_port(port_info, -1);
  while (alsa.snd_seq_query_next_port(sequencer, port_info) >= 0) {
    if ((alsa.snd_seq_port_info_get_capability(port_info) & (needed | NO_EXPORT)) != needed) continue;
    char id[16];
    words_format(id, sizeof id, "%d:%d", client, alsa.snd_seq_port_info_get_port(port_info));
    const bool is_hardware = alsa.snd_seq_port_info_get_type(port_info) & HARDWARE;
    devices_add(devices, alsa.snd_seq_port_info_get_name(port_info), id, is_hardware);
  }
}

static void list(direction_t direction, devices_t *devices) {
  static bool has_tried;
  if (!has_tried) is_open = open_sequencer();
  has_tried = true;
  if (!is_open) return;
  alsa.snd_seq_client_info_set_client(client_info, -1);
  while (alsa.snd_seq_query_next_client(sequencer, client_info) >= 0) {
    const int client = alsa.snd_seq_client_info_get_client(client_info);
    if (client != SYSTEM_CLIENT && client != alsa.snd_seq_client_id(sequencer))
      add_ports(client, direction == INWARD ? READABLE : WRITABLE, devices);
  }
}

static int wire(int (*call)(void *, int, int, int), direction_t direction, const device_t *device) {
  char *colon;
  const int client = (int)strtol(device->id, &colon, 10);
  return call(sequencer, ports[direction], client, atoi(colon + 1));
}

static bool connect_port(direction_t direction, device_t *device) {
  return wire(direction == INWARD ? alsa.snd_seq_connect_from : alsa.snd_seq_connect_to, direction, device) >= 0;
}

static void disconnect_port(direction_t direction, device_t *device) {
  wire(direction == INWARD ? alsa.snd_seq_disconnect_from : alsa.snd_seq_disconnect_to, direction, device);
}

static void send_message(const device_t *device, const uint8_t *bytes, uint32_t size) {
  (void)device;
  sequencer_event_t event = {0};
  if (!is_open || alsa.snd_midi_event_encode(coders[OUTWARD], bytes, size, &event) <= 0) return;
  event.queue = DIRECT;
  event.source.port = (uint8_t)ports[OUTWARD];
  event.destination = (address_t){SUBSCRIBERS, UNKNOWN_PORT};
  alsa.snd_seq_event_output_direct(sequencer, &event);
}

const midi_driver_t alsa_midi = {
    .has_subscribers = true,
    .list = list,
    .connect = connect_port,
    .disconnect = disconnect_port,
    .send = send_message,
};

#endif
