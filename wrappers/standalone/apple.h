// The little of Core Foundation that Core Audio and Core MIDI need. All of it is [main].
#pragma once

#include "drivers.h"
#include "system.h"

#define APPLE_FRAMEWORK(name) "/System/Library/Frameworks/" name ".framework/" name

// As system_bind, and readies the rest of this file.
bool apple_bind(const char *framework, const char *names, void *table);

// A CFString that is never released.
const void *apple_string(const char *text);
// Releases the CFString. Null gives "".
void apple_take_string(const void *string, char text[DEVICE_TEXT]);
// Handles what waits on the main run loop, which is where the system's news of devices arrives.
void apple_pump(void);
