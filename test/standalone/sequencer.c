// Stands in for libasound where the kernel has no sequencer. It is compiled against ALSA's own headers, and the real
// library turns its events into bytes and back. There is one keyboard, plugged in while the file "keys" exists, which
// plays that file's bytes once it is connected. What the app sends goes to the file "sent".
#include <alsa/asoundlib.h>
#include <dlfcn.h>

#define REAL(name) ((__typeof__(name) *)dlsym(dlopen(REAL_LIBRARY, RTLD_NOW | RTLD_DEEPBIND), #name))
enum { KEYS = 24, APP = 128 };

static int wire[2];
static snd_midi_event_t *encoder, *decoder;

int snd_lib_error_set_handler(snd_lib_error_handler_t handler) { return 0; }
int snd_midi_event_new(size_t size, snd_midi_event_t **coder) { return REAL(snd_midi_event_new)(size, coder); }
void snd_midi_event_no_status(snd_midi_event_t *coder, int on) { REAL(snd_midi_event_no_status)(coder, on); }

long snd_midi_event_decode(snd_midi_event_t *coder, unsigned char *bytes, long room, const snd_seq_event_t *event) {
  return REAL(snd_midi_event_decode)(coder, bytes, room, event);
}

long snd_midi_event_encode(snd_midi_event_t *coder, const unsigned char *bytes, long size, snd_seq_event_t *event) {
  return REAL(snd_midi_event_encode)(coder, bytes, size, event);
}

int snd_seq_open(snd_seq_t **seq, const char *name, int streams, int mode) {
  if (streams != SND_SEQ_OPEN_DUPLEX || mode != SND_SEQ_NONBLOCK) return -EINVAL;
  // So small that system exclusive messages arrive in pieces.
  snd_midi_event_new(4, &encoder);
  snd_midi_event_new(4, &decoder);
  snd_midi_event_no_status(decoder, 1);
  return pipe(wire) || fcntl(wire[0], F_SETFL, O_NONBLOCK) ? -EIO : 0;
}

int snd_seq_client_id(snd_seq_t *seq) { return APP; }
int snd_seq_set_client_name(snd_seq_t *seq, const char *name) { return 0; }

int snd_seq_create_simple_port(snd_seq_t *seq, const char *name, unsigned abilities, unsigned type) {
  return abilities & SND_SEQ_PORT_CAP_SUBS_READ ? 1 : 0;
}

struct _snd_seq_client_info {
  int client;
};
struct _snd_seq_port_info {
  int port;
};

int snd_seq_client_info_malloc(snd_seq_client_info_t **info) { return !(*info = malloc(sizeof **info)); }
void snd_seq_client_info_set_client(snd_seq_client_info_t *info, int client) { info->client = client; }
int snd_seq_client_info_get_client(const snd_seq_client_info_t *info) { return info->client; }

int snd_seq_query_next_client(snd_seq_t *seq, snd_seq_client_info_t *info) {
  if (info->client == APP) return -ENOENT;
  info->client = info->client < 0 && access("keys", F_OK) == 0 ? KEYS : APP;
  return 0;
}

int snd_seq_port_info_malloc(snd_seq_port_info_t **info) { return !(*info = malloc(sizeof **info)); }
void snd_seq_port_info_set_client(snd_seq_port_info_t *info, int client) {}
void snd_seq_port_info_set_port(snd_seq_port_info_t *info, int port) { info->port = port; }
int snd_seq_port_info_get_port(const snd_seq_port_info_t *info) { return info->port; }
const char *snd_seq_port_info_get_name(const snd_seq_port_info_t *info) { return info->port ? "Synth" : "Keys"; }
unsigned snd_seq_port_info_get_type(const snd_seq_port_info_t *info) { return SND_SEQ_PORT_TYPE_HARDWARE; }
int snd_seq_query_next_port(snd_seq_t *seq, snd_seq_port_info_t *info) { return ++info->port < 2 ? 0 : -ENOENT; }

unsigned snd_seq_port_info_get_capability(const snd_seq_port_info_t *info) {
  return info->port ? SND_SEQ_PORT_CAP_WRITE | SND_SEQ_PORT_CAP_SUBS_WRITE
                    : SND_SEQ_PORT_CAP_READ | SND_SEQ_PORT_CAP_SUBS_READ;
}

int snd_seq_connect_from(snd_seq_t *seq, int own, int client, int port) {
  char bytes[256];
  const int file = open("keys", O_RDONLY);
  const ssize_t size = read(file, bytes, sizeof bytes);
  close(file);
  return own == 0 && client == KEYS && port == 0 && write(wire[1], bytes, size) == size ? 0 : -EINVAL;
}

int snd_seq_connect_to(snd_seq_t *seq, int own, int client, int port) {
  return own == 1 && client == KEYS && port == 1 ? 0 : -EINVAL;
}

int snd_seq_disconnect_from(snd_seq_t *seq, int own, int client, int port) { return 0; }
int snd_seq_disconnect_to(snd_seq_t *seq, int own, int client, int port) { return 0; }

int snd_seq_poll_descriptors(snd_seq_t *seq, struct pollfd *descriptors, unsigned room, short events) {
  *descriptors = (struct pollfd){wire[0], events};
  return 1;
}

int snd_seq_event_input(snd_seq_t *seq, snd_seq_event_t **found) {
  static snd_seq_event_t event;
  *found = &event;
  for (unsigned char byte; read(wire[0], &byte, 1) == 1;)
    if (REAL(snd_midi_event_encode_byte)(encoder, byte, &event) == 1) return 1;
  return -EAGAIN;
}

int snd_seq_event_output_direct(snd_seq_t *seq, snd_seq_event_t *event) {
  if (!snd_seq_ev_is_direct(event) || event->dest.client != SND_SEQ_ADDRESS_SUBSCRIBERS || event->source.port != 1)
    return -EINVAL;
  unsigned char bytes[256];
  FILE *sent = fopen("sent", "a");
  fwrite(bytes, 1, snd_midi_event_decode(decoder, bytes, sizeof bytes, event), sent);
  return fclose(sent);
}
