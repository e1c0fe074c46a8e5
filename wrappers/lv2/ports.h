// Port numbers, which cli/formats/lv2/ports.ts follows, and the values of control ports. All of it is [any thread].
#pragma once

#include "core/plugin.h"

// Parameters come after these, the audio and the further MIDI ports, and before the meters, so that a new one moves no
// port that a song refers to.
enum { PORT_EVENTS_IN, PORT_EVENTS_OUT, PORT_ENABLED, PORT_FREEWHEELING, PORT_LATENCY, FIXED_PORTS };

// The first port of each run. The first MIDI input and output are the fixed event ports.
typedef struct {
  uint32_t audio_in, audio_out, more_midi_in, more_midi_out, params, count;
} port_plan_t;

port_plan_t truce_lv2_plan_ports(void);

// The port of a param index.
static inline uint32_t port_of_param(const port_plan_t *plan, uint32_t index) {
  if (index == truce_plugin.bypass_index) return PORT_ENABLED;
  return plan->params + index - (index > truce_plugin.bypass_index);
}

// A plain value as its port holds it, and back.
float truce_lv2_to_port(uint32_t index, double value);
double truce_lv2_from_port(uint32_t index, float value);
