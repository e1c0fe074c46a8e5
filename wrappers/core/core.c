// Life cycle and parameter values.
#include <stdio.h>
#include <stdlib.h>

#include "internal.h"
#include "params.h"
#include "value_text.h"

static atomic_int module_users;

void truce_module_start(void) { module_users++; }

void truce_module_stop(void) {
  if (--module_users <= 0) truce_value_text_release();
}

static void free_core(truce_core_t *core) {
  truce_free_retired(core);
  if (core->newest != core->player.instance) truce_instance_destroy(core->newest);
  truce_instance_destroy(core->player.instance);
  truce_bypass_release(&core->player.bypass);
  truce_outbox_close(&core->player.outbox);
  truce_free_extras(&core->extras);
  truce_os_mutex_destroy(&core->mutex);
  free(core->player.modulation);
  free(core->values);
  free(core->unsent);
  free(core->feeds);
  free(core);
}

truce_core_t *truce_create(void) {
  truce_core_t *core = calloc(1, sizeof *core);
  if (!core) return NULL;
  truce_player_t *player = &core->player;
  const uint32_t count = truce_plugin.param_count;
  truce_os_mutex_init(&core->mutex);
  core->values = calloc(count, sizeof *core->values);
  core->unsent = calloc(count / 64 + 1, sizeof *core->unsent);
  core->extras.paths = calloc(truce_plugin.file_port_count + 1, sizeof *core->extras.paths);
  player->modulation = calloc(count, sizeof *player->modulation);
  core->newest = player->instance = truce_instance_create(&core->reports);
  const bool is_whole = core->values && core->unsent && core->extras.paths && player->modulation && core->newest;
  if (!truce_outbox_open(&player->outbox) || !is_whole) {
    free_core(core);
    return NULL;
  }

  for (uint32_t i = 0; i < count; i++) atomic_init(&core->values[i], truce_plugin.params[i].initial);
  core->sample_rate = 44100;
  core->latency = truce_plugin.initial_latency;
  core->tail = truce_plugin.initial_tail;
  player->path = truce_dsp_audio_path();
  for (int wide = 0; wide < 2; wide++) player->copiers[wide] = truce_copier(wide);
  truce_watch(core);
  return core;
}

void truce_destroy(truce_core_t *core) {
  truce_unwatch(core);
  // A fault that nobody has heard about yet is still worth a line.
  truce_deactivate(core);
  free_core(core);
}

static uint32_t count_channels(const truce_bus_t *buses, uint32_t count) {
  uint32_t channels = 0;
  for (uint32_t i = 0; i < count; i++) channels += buses[i].channels;
  return channels;
}

// Takes the instances back from the audio thread.
static void stop_playing(truce_core_t *core) {
  core->active = false;
  core->needs_recovery = false;
  truce_recover(core);
  if (atomic_exchange(&core->incoming, NULL)) truce_instance_destroy(core->player.instance);
  core->player.instance = core->newest;
  truce_free_retired(core);
}

static void start_afresh(truce_core_t *core) {
  truce_player_t *player = &core->player;
  truce_instance_t *instance = player->instance;
  for (uint32_t i = 0; i < truce_plugin.bypass_index && !instance->vm.fault; i++) {
    truce_dsp_set_param(&instance->vm, i, core->values[i]);
    if (player->modulation[i] != 0) truce_dsp_modulate_param(&instance->vm, i, 0);
  }
  for (uint32_t i = 0; i < truce_plugin.bypass_index; i++) player->modulation[i] = 0;
  truce_instance_activate(instance, &core->setup);
  player->notes = player->changes = player->sysex_used = player->tracker.count = 0;
  player->recovery_wait = player->recovery_backoff = 0;
  player->has_played = false;
  player->must_release_notes = true;
  core->latency = instance->latency;
  core->tail = instance->tail;
  core->notices &= ~(uint32_t)(TRUCE_NOTICE_LATENCY | TRUCE_NOTICE_TAIL);
}

bool truce_activate(truce_core_t *core, double sample_rate, uint32_t max_frames, uint32_t layout_index) {
  if (!(sample_rate >= 1 && sample_rate <= 1e8) || layout_index >= truce_plugin.layout_count) return false;
  const truce_layout_t *layout = &truce_plugin.layouts[layout_index];
  truce_os_lock(&core->mutex);
  stop_playing(core);
  core->needs_recovery = true;
  truce_recover(core);
  core->setup = (truce_setup_t){
      .sample_rate = sample_rate,
      .max_frames = max_frames == 0 || max_frames > TRUCE_MAX_FRAMES ? TRUCE_MAX_FRAMES : max_frames,
      .layout = layout_index,
      .input_channels = count_channels(layout->inputs, layout->input_count),
      .output_channels = count_channels(layout->outputs, layout->output_count),
  };
  core->sample_rate = sample_rate;
  start_afresh(core);
  truce_recover(core);
  const bool is_ready = truce_bypass_prepare(&core->player.bypass, &core->setup, core->latency);
  core->active = is_ready;
  truce_os_unlock(&core->mutex);
  return is_ready;
}

void truce_deactivate(truce_core_t *core) {
  truce_os_lock(&core->mutex);
  stop_playing(core);
  truce_os_unlock(&core->mutex);
}

double truce_get_param(truce_core_t *core, uint32_t index) {
  return index < truce_plugin.param_count ? atomic_load_explicit(&core->values[index], memory_order_relaxed) : 0;
}

void truce_set_param(truce_core_t *core, uint32_t index, double value) {
  if (index > truce_plugin.bypass_index || !__builtin_isfinite(value)) return;
  core->values[index] = truce_param_clamp(index, value);
  core->unsent[index / 64] |= (uint64_t)1 << index % 64;
  core->has_unsent = true;
}

double *truce_copy_values(truce_core_t *core) {
  double *values = malloc(truce_plugin.param_count * sizeof *values);
  for (uint32_t i = 0; values && i < truce_plugin.param_count; i++) values[i] = core->values[i];
  return values;
}

uint32_t truce_revision(truce_core_t *core) { return core->revision; }
double truce_sample_rate(truce_core_t *core) { return core->sample_rate; }
uint32_t truce_latency(truce_core_t *core) { return core->latency; }
uint32_t truce_tail(truce_core_t *core) { return core->tail; }

void truce_publish_timing(truce_core_t *core, const truce_instance_t *instance) {
  if (core->latency != instance->latency) {
    core->latency = instance->latency;
    core->notices |= TRUCE_NOTICE_LATENCY;
  }
  if (core->tail != instance->tail) {
    core->tail = instance->tail;
    core->notices |= TRUCE_NOTICE_TAIL;
  }
}

uint32_t truce_take_notices(truce_core_t *core, uint32_t mask) {
  if (!(atomic_load_explicit(&core->notices, memory_order_relaxed) & mask)) return 0;
  return atomic_fetch_and(&core->notices, ~mask) & mask;
}

bool truce_take_report(truce_core_t *core, char *text, size_t capacity) {
  truce_os_lock(&core->mutex);
  const bool is_new = core->reports.unread;
  if (is_new) snprintf(text, capacity, "%s", core->reports.last);
  core->reports.unread = false;
  truce_os_unlock(&core->mutex);
  return is_new;
}
