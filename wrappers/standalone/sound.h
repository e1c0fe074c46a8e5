// Keeps the audio devices that the options name open and playing. All of it is [main].
#pragma once

#include "drivers.h"

typedef struct {
  const audio_driver_t *driver; // the last that played, or null
  bool is_playing, is_listening;
  device_t devices[2];
  timing_t timing;
  char problems[2][PROBLEM_TEXT]; // a sentence, or ""
} sound_t;

// Only this module writes it.
extern sound_t sound;

// Opens the output, and the input if it is enabled. A saved device that is missing gives way to the default; one that
// a flag names does not.
void sound_start(void);
void sound_stop(void);
// Follows a change to the input's options, and leaves the output playing.
void sound_update_input(void);
// Call it once a second. It notices a device that has gone, and tries again while there is no sound.
void sound_watch(void);
// Ends the notes that the plugin has sent, and waits for that block.
void sound_release_sent_notes(void);
