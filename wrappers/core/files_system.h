// What files.c needs from each system. All of it is [any thread but audio].
#pragma once

#include <stdio.h>

#include "files.h"

// Defined in files.c. False once the listing can take no more.
bool truce_add_entry(truce_listing_t *listing, const char *name, bool is_folder);

// In any order.
void truce_system_list(const char *path, truce_listing_t *listing);
void truce_system_make_folder(const char *path);
uint32_t truce_system_process_id(void);
// Writes `staged` through to the disk and renames it over `path`. On false there is no `staged` either.
bool truce_system_replace(const char *path, const char *staged, const void *bytes, size_t size);
