#include "ports.h"

#include <float.h>

#include "core/params.h"

static uint32_t count_channels(const truce_bus_t *buses, uint32_t count) {
  uint32_t channels = 0;
  for (uint32_t i = 0; i < count; i++) channels += buses[i].channels;
  return channels;
}

static uint32_t beyond_first(uint32_t count) { return count > 0 ? count - 1 : 0; }

port_plan_t truce_lv2_plan_ports(void) {
  const truce_layout_t *layout = &truce_plugin.layouts[0];
  port_plan_t plan = {.audio_in = FIXED_PORTS};
  plan.audio_out = plan.audio_in + count_channels(layout->inputs, layout->input_count);
  plan.more_midi_in = plan.audio_out + count_channels(layout->outputs, layout->output_count);
  plan.more_midi_out = plan.more_midi_in + beyond_first(truce_plugin.note_input_ports);
  plan.params = plan.more_midi_out + beyond_first(truce_plugin.note_output_ports);
  plan.count = plan.params + truce_plugin.param_count - 1;
  return plan;
}

float truce_lv2_to_port(uint32_t index, double value) {
  if (index == truce_plugin.bypass_index) return value > 0 ? 0 : 1;
  return value > FLT_MAX ? FLT_MAX : value < -FLT_MAX ? -FLT_MAX : (float)value;
}

double truce_lv2_from_port(uint32_t index, float value) {
  if (index == truce_plugin.bypass_index) return !(value > 0);
  if (truce_plugin.params[index].kind == TRUCE_PARAM_BOOL) return value > 0;
  // The core truncates, and a host's 2.9999998 means 3.
  return truce_param_is_stepped(index) ? value + (value < 0 ? -0.5 : 0.5) : value;
}
