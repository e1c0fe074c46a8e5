// One block, or one flush.
#include "events.h"

enum { SAW_FLOAT = 1, SAW_DOUBLE = 2 };

// Lists the host's channels in the layout's order, with null for any that it left out. Gives the sample sizes seen.
static inline unsigned gather(void **channels, const truce_bus_t *buses, uint32_t bus_count,
                              const clap_audio_buffer_t *buffers, uint32_t buffer_count) {
  unsigned seen = 0;
  for (uint32_t bus = 0; bus < bus_count; bus++) {
    const clap_audio_buffer_t *buffer = buffers && bus < buffer_count ? &buffers[bus] : NULL;
    void *const *data = !buffer ? NULL : buffer->data32 ? (void *const *)buffer->data32 : (void *const *)buffer->data64;
    const uint32_t given = data ? buffer->channel_count : 0, wanted = buses[bus].channels;
    if (given > 0) seen |= buffer->data32 ? SAW_FLOAT : SAW_DOUBLE;
    // A bus has one or two channels as a rule, so a wider loop would only cost time.
#pragma clang loop vectorize(disable) unroll(disable)
    for (uint32_t i = 0; i < wanted; i++) *channels++ = i < given ? data[i] : NULL;
  }
  return seen;
}

static inline truce_status_t run(instance_t *self, truce_block_t *block, const clap_input_events_t *in,
                                 const clap_output_events_t *out) {
  event_output_t output = {out, self->notes_as_midi};
  block->sink = out ? truce_clap_send_event : NULL;
  block->sink_context = &output;
  if (atomic_load_explicit(&self->edits.pending, memory_order_relaxed) && out) truce_clap_send_edits(&self->edits, out);
  truce_begin_block(self->core, block);
  truce_clap_push_events(self->core, in);
  return truce_end_block(self->core);
}

int32_t truce_clap_process(const clap_plugin_t *plugin, const clap_process_t *process) {
  instance_t *self = instance_of(plugin);
  if (!self->active) return CLAP_PROCESS_ERROR;

  const truce_layout_t *layout = &truce_plugin.layouts[self->layout];
  void *inputs[TRUCE_MAX_CHANNELS], *outputs[TRUCE_MAX_CHANNELS];
  unsigned sizes =
      gather(inputs, layout->inputs, layout->input_count, process->audio_inputs, process->audio_inputs_count) |
      gather(outputs, layout->outputs, layout->output_count, process->audio_outputs, process->audio_outputs_count);
  if ((sizes & SAW_DOUBLE) && (!truce_plugin.wide || (sizes & SAW_FLOAT))) return CLAP_PROCESS_ERROR;
  for (uint32_t bus = 0; process->audio_outputs && bus < process->audio_outputs_count; bus++)
    process->audio_outputs[bus].constant_mask = 0;

  truce_transport_t transport;
  const bool has_transport = process->transport && truce_plugin.reads_transport;
  if (has_transport) truce_clap_read_transport(process->transport, &transport);
  truce_block_t block = {
      .frames = process->frames_count,
      .wide = sizes == SAW_DOUBLE,
      .offline = atomic_load_explicit(&self->offline, memory_order_relaxed),
      .inputs = (const void *const *)inputs,
      .outputs = outputs,
      .transport = has_transport ? &transport : NULL,
  };
  truce_status_t status = run(self, &block, process->in_events, process->out_events);
  uint32_t waiting = atomic_load_explicit(&self->frames_until_metering, memory_order_relaxed);
  if (waiting > 0) self->frames_until_metering = waiting > block.frames ? waiting - block.frames : 0;

  uint32_t notices = truce_take_notices(self->core, TRUCE_NOTICE_LATENCY | TRUCE_NOTICE_TAIL | TRUCE_NOTICE_SERVICE);
  if (notices) {
    if ((notices & TRUCE_NOTICE_TAIL) && self->host_tail) self->host_tail->changed(self->host);
    truce_clap_request(self, notices);
  }
  if (status == TRUCE_STATUS_TAIL) return CLAP_PROCESS_TAIL;
  // With latency, input and output can both be quiet while a short sound is still on its way through.
  bool may_sleep = status == TRUCE_STATUS_NORMAL && self->latency == 0;
  return may_sleep ? CLAP_PROCESS_CONTINUE_IF_NOT_QUIET : CLAP_PROCESS_CONTINUE;
}

void truce_clap_flush(const clap_plugin_t *plugin, const clap_input_events_t *in, const clap_output_events_t *out) {
  instance_t *self = instance_of(plugin);
  run(self, &(truce_block_t){0}, in, out);
  // A change of tail waits for a block, since only the audio thread may announce it.
  truce_clap_request(self, truce_take_notices(self->core, TRUCE_NOTICE_LATENCY | TRUCE_NOTICE_SERVICE));
}
