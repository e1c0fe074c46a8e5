// What ALSA's two drivers share.
#pragma once

#include <stdbool.h>

// [main] As system_bind, for libasound, whose own messages it silences.
bool alsa_bind(const char *names, void *table);
