// CLAP events to and from the core's. All [audio], or [main] in a flush while inactive.
#pragma once

#include "instance.h"

void truce_clap_read_transport(const clap_event_transport_t *from, truce_transport_t *to);

// Pushes the whole list into the block that has begun.
void truce_clap_push_events(truce_core_t *core, const clap_input_events_t *in);

// False when the list is full.
bool truce_clap_send_value(const clap_output_events_t *list, uint32_t index, double value, uint32_t time);

typedef struct {
  const clap_output_events_t *list;
  bool notes_as_midi;
} event_output_t;

// Its context is an event_output_t.
truce_event_sink_t truce_clap_send_event;
