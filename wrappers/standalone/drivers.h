// The system's ways to reach sound and MIDI devices. Every function here is [main], and text is UTF-8.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEVICE_TEXT 320
#define MAX_DEVICES 64
#define PROBLEM_TEXT 1024

typedef enum { INWARD, OUTWARD } direction_t;

typedef struct {
  char name[DEVICE_TEXT]; // what the user sees, and what is saved
  char id[DEVICE_TEXT];   // the driver's own
  bool is_hardware;       // rather than another program
  const struct midi_driver *midi_driver;
  uintptr_t handle; // a MIDI driver's own, while it is connected
} device_t;

typedef struct {
  uint32_t count;
  device_t items[MAX_DEVICES];
} devices_t;

// A name that the list has already gets a number. Null when the list is full.
device_t *devices_add(devices_t *devices, const char *name, const char *id, bool is_hardware);
// By id, by name, or else by a part of the name in any ASCII case. Null when there is none.
const device_t *devices_find(const devices_t *devices, const char *wanted);

typedef struct {
  uint32_t sample_rate, frames;
} timing_t;

// A function that can fail gives null, or else the reason, as a phrase that lasts until the next call.
typedef struct {
  const char *key, *name;
  bool has_own_timing; // a server sets the sample rate and the buffer size
  bool opens_any_id;   // it has devices that it does not list
  // Adds the devices, the default first. Fails when the driver cannot be used at all.
  const char *(*list)(direction_t direction, devices_t *devices);
  // `timing` is the wish, with a sample rate of 0 for the device's own, and becomes what the device gave.
  const char *(*open)(const device_t *output, timing_t *timing);
  // From here until `close`, its audio thread plays the engine.
  const char *(*start)(void);
  // Also after a failure of `open` or `start`.
  void (*close)(void);
  // False once the device has gone, or has changed so that it must be opened again.
  bool (*is_alive)(direction_t direction);
  // Only between `start` and `close`. `close_input` follows a failure too.
  const char *(*open_input)(const device_t *input, timing_t timing);
  void (*close_input)(void);
} audio_driver_t;

typedef struct midi_driver {
  const audio_driver_t *within; // set for one that works only while this audio driver plays
  bool has_subscribers;         // a patchbay can connect to it, so `send` is called even with no device
  void (*list)(direction_t direction, devices_t *devices);
  // What arrives from an input goes to midi_receive.
  bool (*connect)(direction_t direction, device_t *device);
  void (*disconnect)(direction_t direction, device_t *device);
  // [the sending thread, never during those two] One whole message. Null where the audio driver sends.
  void (*send)(const device_t *device, const uint8_t *bytes, uint32_t size);
  // Lets the system bring its list up to date. Never called from the window's callbacks. May be null.
  void (*pump)(void);
} midi_driver_t;

extern const audio_driver_t jack_audio, alsa_audio, wasapi_audio, core_audio;
extern const midi_driver_t jack_midi, alsa_midi, winmm_midi, core_midi;

// This system's, best first. Each ends with null.
extern const audio_driver_t *const audio_drivers[];
extern const midi_driver_t *const midi_drivers[];
