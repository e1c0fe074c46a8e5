// Keeps the MIDI devices that the options name connected, as they come and go. All of it is [main].
#pragma once

#include "drivers.h"

// Adds the devices of every driver that works beside `audio`, which may be null.
void midi_links_list(const audio_driver_t *audio, direction_t direction, devices_t *devices);

// Call it once a second, and after a change of options. `audio` is the driver that plays, or null.
void midi_links_update(const audio_driver_t *audio);
// Call it often, from outside the window's callbacks.
void midi_links_pump(void);
// Lets go of the devices that need this audio driver, or with null of all.
void midi_links_leave(const audio_driver_t *audio);

// A sentence about a named device that is not connected, or "".
const char *midi_links_problem(direction_t direction);
