// Reads and writes the sequences on atom ports, never outside their sizes. All of it is [audio].
#pragma once

#include <stddef.h>

#include "abi/atom.h"
#include "uris.h"

typedef struct {
  const uint8_t *next, *end;
} reader_t;

// An unconnected port reads as empty.
reader_t truce_lv2_read_sequence(const urids_t *urids, const LV2_Atom_Sequence *port);
// The next event, or null. It stays the next until it is skipped.
const LV2_Atom_Event *truce_lv2_peek(const reader_t *reader);
void truce_lv2_skip(reader_t *reader);

// The class of an object, or 0 for another kind of atom.
uint32_t truce_lv2_class_of(const urids_t *urids, const LV2_Atom *atom);
// The value of an object's property, or null.
const LV2_Atom *truce_lv2_property(const LV2_Atom *object, uint32_t key);

typedef struct {
  LV2_Atom_Sequence *sequence; // null when there is nowhere to write
  uint32_t capacity;           // for its body
} writer_t;

// Empties an output port, whose size on entry is its capacity.
writer_t truce_lv2_write_sequence(const urids_t *urids, LV2_Atom_Sequence *port);
// Adds an event, and gives its body, zeroed. Null unless it fits with `spare` bytes left.
void *truce_lv2_append(const writer_t *writer, int64_t frame, uint32_t type, uint32_t size, uint32_t spare);
