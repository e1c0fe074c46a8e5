#include "atoms.h"

#include <string.h>

_Static_assert(sizeof(LV2_Atom_Event) == sizeof(LV2_Atom_Property_Body), "one reader serves for both");

// A sequence and an object both have 8 bytes of their own, then items that start with 8 bytes and an atom.
static reader_t read_items(const LV2_Atom *atom) {
  if (atom->size < 8) return (reader_t){0};
  const uint8_t *body = (const uint8_t *)(atom + 1);
  return (reader_t){body + 8, body + atom->size};
}

reader_t truce_lv2_read_sequence(const urids_t *urids, const LV2_Atom_Sequence *port) {
  return port && urids->sequence && port->atom.type == urids->sequence ? read_items(&port->atom) : (reader_t){0};
}

const LV2_Atom_Event *truce_lv2_peek(const reader_t *reader) {
  const LV2_Atom_Event *event = (const LV2_Atom_Event *)reader->next;
  const size_t left = (size_t)(reader->end - reader->next);
  return left >= sizeof *event && event->body.size <= left - sizeof *event ? event : NULL;
}

void truce_lv2_skip(reader_t *reader) {
  const uint64_t size = sizeof(LV2_Atom_Event) + lv2_padded(((const LV2_Atom_Event *)reader->next)->body.size);
  reader->next = size < (uint64_t)(reader->end - reader->next) ? reader->next + size : reader->end;
}

uint32_t truce_lv2_class_of(const urids_t *urids, const LV2_Atom *atom) {
  const bool is_object = atom->type == urids->object || atom->type == urids->blank;
  return is_object && atom->size >= sizeof(LV2_Atom_Object_Body) ? ((const LV2_Atom_Object_Body *)(atom + 1))->otype
                                                                 : 0;
}

const LV2_Atom *truce_lv2_property(const LV2_Atom *object, uint32_t key) {
  for (reader_t reader = read_items(object); truce_lv2_peek(&reader); truce_lv2_skip(&reader)) {
    const LV2_Atom_Property_Body *property = (const LV2_Atom_Property_Body *)reader.next;
    if (property->key == key) return &property->value;
  }
  return NULL;
}

writer_t truce_lv2_write_sequence(const urids_t *urids, LV2_Atom_Sequence *port) {
  if (!port) return (writer_t){0};
  const uint32_t offered = port->atom.size, empty = sizeof *port - sizeof port->atom;
  if (offered < empty || !urids->sequence) {
    port->atom = (LV2_Atom){0};
    return (writer_t){0};
  }
  *port = (LV2_Atom_Sequence){.atom = {empty, urids->sequence}};
  // Some hosts count the atom's header in the capacity.
  return (writer_t){port, offered - (uint32_t)sizeof port->atom};
}

void *truce_lv2_append(const writer_t *writer, int64_t frame, uint32_t type, uint32_t size, uint32_t spare) {
  if (!writer->sequence) return NULL;
  LV2_Atom *sequence = &writer->sequence->atom;
  const uint64_t total = sizeof(LV2_Atom_Event) + lv2_padded(size);
  if (sequence->size + total + spare > writer->capacity) return NULL;
  LV2_Atom_Event *event = (LV2_Atom_Event *)((uint8_t *)(sequence + 1) + sequence->size);
  *event = (LV2_Atom_Event){frame, {size, type}};
  sequence->size += (uint32_t)total;
  return memset(event + 1, 0, lv2_padded(size));
}
