#include "midi_links.h"

#include <string.h>

#include "core/os.h"
#include "engine.h"
#include "midi_queue.h"
#include "options.h"
#include "system.h"
#include "words.h"

static devices_t links[2];
static char problems[2][PROBLEM_TEXT];
static worker_t sender;
// Guards the outward links, and the reading end of the outward queue.
static truce_mutex_t sending = TRUCE_MUTEX_INIT;

static void send_waiting(void) {
  static uint8_t message[MAX_MIDI_MESSAGE];
  const device_t *device = links[OUTWARD].count ? links[OUTWARD].items : NULL;
  for (uint32_t size; (size = midi_take(OUTWARD, message));)
    for (const midi_driver_t *const *driver = midi_drivers; *driver; driver++)
      if ((*driver)->send && ((*driver)->has_subscribers || (device && device->midi_driver == *driver)))
        (*driver)->send(device, message, size);
}

// It polls, because the audio thread may make no system call to wake it.
static void run_sender(worker_t *worker) {
  while (!worker->stopping) {
    truce_os_lock(&sending);
    send_waiting();
    truce_os_unlock(&sending);
    system_sleep(1);
  }
}

void midi_links_list(const audio_driver_t *audio, direction_t direction, devices_t *devices) {
  for (const midi_driver_t *const *driver = midi_drivers; *driver; driver++) {
    if ((*driver)->within && (*driver)->within != audio) continue;
    uint32_t first = devices->count;
    (*driver)->list(direction, devices);
    while (first < devices->count) devices->items[first++].midi_driver = *driver;
  }
}

static bool has_device(const devices_t *devices, const device_t *device) {
  for (const device_t *other = devices->items; other < devices->items + devices->count; other++)
    if (other->midi_driver == device->midi_driver && !strcmp(other->id, device->id) &&
        !strcmp(other->name, device->name))
      return true;
  return false;
}

// "all" is the hardware of one driver, since two may offer the same keyboard. It leaves out the device that the plugin
// sends to, which may be a loop.
static void keep_all(devices_t *devices) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < devices->count; i++) {
    const device_t *device = &devices->items[i];
    const bool is_output = links[OUTWARD].count && strcmp(links[OUTWARD].items[0].name, device->name) == 0;
    if (device->is_hardware && !is_output && (kept == 0 || device->midi_driver == devices->items[0].midi_driver))
      devices->items[kept++] = *device;
  }
  devices->count = kept;
}

static void drop_link(direction_t direction, uint32_t index) {
  devices_t *linked = &links[direction];
  truce_os_lock(&sending);
  if (direction == OUTWARD) send_waiting();
  linked->items[index].midi_driver->disconnect(direction, &linked->items[index]);
  linked->items[index] = linked->items[--linked->count];
  truce_os_unlock(&sending);
  if (direction == INWARD) engine_release_notes(INWARD);
}

static void add_link(direction_t direction, device_t device) {
  truce_os_lock(&sending);
  if (direction == OUTWARD) send_waiting();
  if (device.midi_driver->connect(direction, &device)) links[direction].items[links[direction].count++] = device;
  truce_os_unlock(&sending);
}

static void update(const audio_driver_t *audio, direction_t direction) {
  static devices_t wanted;
  wanted.count = 0;
  midi_links_list(audio, direction, &wanted);
  const char *choice = option_text(direction == INWARD ? OPTION_MIDI_INPUT : OPTION_MIDI_OUTPUT);
  const bool is_all = direction == INWARD && words_match(choice, "all");
  const bool is_named = !is_all && !words_match(choice, "none");
  if (is_all) {
    keep_all(&wanted);
  } else {
    const device_t *found = is_named ? devices_find(&wanted, choice) : NULL;
    if (found) wanted.items[0] = *found;
    wanted.count = found != NULL;
  }

  for (uint32_t i = links[direction].count; i-- > 0;)
    if (!has_device(&wanted, &links[direction].items[i])) drop_link(direction, i);
  for (uint32_t i = 0; i < wanted.count; i++)
    if (!has_device(&links[direction], &wanted.items[i])) add_link(direction, wanted.items[i]);

  char problem[PROBLEM_TEXT] = "";
  if (is_named && links[direction].count == 0)
    words_format(problem, sizeof problem, "The MIDI %s \"%s\" %s.", direction == INWARD ? "input" : "output", choice,
                 wanted.count ? "cannot be opened; another program may be using it" : "is not connected");
  if (*problem && strcmp(problem, problems[direction]) != 0) words_say("%s", problem);
  memcpy(problems[direction], problem, sizeof problem);
}

void midi_links_update(const audio_driver_t *audio) {
  if (truce_plugin.note_output_ports) {
    update(audio, OUTWARD);
    if (!sender.thread) system_start_worker(&sender, run_sender);
  }
  if (truce_plugin.note_input_ports) update(audio, INWARD);
}

void midi_links_pump(void) {
  for (const midi_driver_t *const *driver = midi_drivers; *driver; driver++)
    if ((*driver)->pump) (*driver)->pump();
}

void midi_links_leave(const audio_driver_t *audio) {
  if (!audio) {
    system_stop_worker(&sender);
    send_waiting();
  }
  for (direction_t direction = INWARD; direction <= OUTWARD; direction++)
    for (uint32_t i = links[direction].count; i-- > 0;)
      if (!audio || links[direction].items[i].midi_driver->within == audio) drop_link(direction, i);
}

const char *midi_links_problem(direction_t direction) { return problems[direction]; }
