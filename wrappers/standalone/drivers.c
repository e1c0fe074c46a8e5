#include "drivers.h"

#include <stdio.h>
#include <string.h>

#include "core/text.h"
#include "words.h"

#if defined(_WIN32)
const audio_driver_t *const audio_drivers[] = {&wasapi_audio, NULL};
const midi_driver_t *const midi_drivers[] = {&winmm_midi, NULL};
#elif defined(__APPLE__)
const audio_driver_t *const audio_drivers[] = {&core_audio, NULL};
const midi_driver_t *const midi_drivers[] = {&core_midi, NULL};
#else
const audio_driver_t *const audio_drivers[] = {&jack_audio, &alsa_audio, NULL};
const midi_driver_t *const midi_drivers[] = {&jack_midi, &alsa_midi, NULL};
#endif

static const device_t *find_name(const devices_t *devices, const char *name) {
  for (uint32_t i = 0; i < devices->count; i++)
    if (strcmp(devices->items[i].name, name) == 0) return &devices->items[i];
  return NULL;
}

device_t *devices_add(devices_t *devices, const char *name, const char *id, bool is_hardware) {
  if (devices->count == MAX_DEVICES) return NULL;
  device_t *device = &devices->items[devices->count];
  *device = (device_t){.is_hardware = is_hardware};
  truce_copy_text(device->id, sizeof device->id, id);
  // A name is one line of the settings file, and leaves room for its number.
  truce_copy_text(device->name, sizeof device->name - 8, name + strspn(name, " "));
  device->name[strcspn(device->name, "\r\n")] = 0;
  const size_t length = strlen(words_trim(device->name));
  for (int number = 2; find_name(devices, device->name); number++) snprintf(device->name + length, 8, " (%d)", number);
  devices->count++;
  return device;
}

const device_t *devices_find(const devices_t *devices, const char *wanted) {
  const device_t *found = find_name(devices, wanted);
  for (uint32_t i = 0; !found && i < devices->count; i++)
    if (strcmp(devices->items[i].id, wanted) == 0) found = &devices->items[i];
  for (uint32_t i = 0; !found && i < devices->count; i++)
    if (words_contain(devices->items[i].name, wanted)) found = &devices->items[i];
  return found;
}
