// The start and end of a block, and reset: where the audio thread meets the other threads. It never waits for them.
#include "cpu.h"
#include "internal.h"
#include "params.h"

#define FIRST_BACKOFF_SECONDS 0.05
#define LONGEST_BACKOFF_SECONDS 1.0

#define PEEK(atomic) atomic_load_explicit(&(atomic), memory_order_relaxed)

// Only this thread writes the sequence, so it needs no locked instruction.
static void step_sequence(truce_core_t *core) {
  atomic_store_explicit(&core->sequence, PEEK(core->sequence) + 1, memory_order_release);
  atomic_thread_fence(memory_order_release);
}

static void send_value(truce_core_t *core, uint32_t index) {
  truce_vm_t *vm = &core->player.instance->vm;
  if (index == truce_plugin.bypass_index)
    truce_set_bypass(core, PEEK(core->values[index]) > 0);
  else if (!vm->fault)
    truce_dsp_set_param(vm, index, PEEK(core->values[index]));
}

static void send_unsent(truce_core_t *core) {
  if (!PEEK(core->has_unsent) || !atomic_exchange(&core->has_unsent, false)) return;
  for (uint32_t word = 0; word <= truce_plugin.bypass_index / 64; word++) {
    for (uint64_t bits = PEEK(core->unsent[word]) ? atomic_exchange(&core->unsent[word], 0) : 0; bits;
         bits &= bits - 1) {
      send_value(core, word * 64 + (uint32_t)__builtin_ctzll(bits));
    }
  }
}

// A plugin that faults again at once is restarted less and less often.
static void back_off(truce_core_t *core) {
  truce_player_t *player = &core->player;
  const uint32_t first = (uint32_t)(FIRST_BACKOFF_SECONDS * core->setup.sample_rate);
  const uint32_t longest = (uint32_t)(LONGEST_BACKOFF_SECONDS * core->setup.sample_rate);
  const uint32_t doubled = player->recovery_backoff ? 2 * player->recovery_backoff : first;
  player->recovery_wait = player->recovery_backoff = doubled < longest ? doubled : longest;
}

static void take_incoming(truce_core_t *core) {
  truce_instance_t *instance = PEEK(core->incoming) ? atomic_exchange(&core->incoming, NULL) : NULL;
  if (!instance) return;
  truce_player_t *player = &core->player;
  truce_instance_t *old = player->instance;
  if (PEEK(old->health) != TRUCE_HEALTHY) back_off(core);
  old->next_retired = PEEK(core->retired);
  while (!atomic_compare_exchange_weak(&core->retired, &old->next_retired, old)) {
  }
  truce_request_service(core);

  player->instance = instance;
  player->notes = player->changes = player->sysex_used = 0;
  player->must_release_notes = true;
  // Automation has moved on while it was being built.
  for (uint32_t i = 0; i < truce_plugin.bypass_index && !instance->vm.fault; i++) {
    send_value(core, i);
    if (player->modulation[i] != 0) truce_dsp_modulate_param(&instance->vm, i, player->modulation[i]);
  }
}

void truce_reset(truce_core_t *core) {
  truce_player_t *player = &core->player;
  if (!core->active || !player->has_played) return;
  step_sequence(core);
  player->has_played = false;
  player->cursor = 0;
  take_incoming(core);
  send_unsent(core);
  core->reset_sequence++;
  truce_instance_reset(player->instance);
  core->reset_sequence++;
  truce_bypass_clear(&player->bypass);
  player->notes = player->sysex_used = player->tracker.count = 0;
  player->must_release_notes = true;
  step_sequence(core);
}

void truce_begin_block(truce_core_t *core, const truce_block_t *block) {
  truce_player_t *player = &core->player;
  player->block = block;
  player->cursor = player->last_offset = player->earlier_notes = player->earlier_changes = 0;
  player->status = TRUCE_STATUS_NORMAL;
  player->saw_not_finite = false;
  player->is_active = atomic_load_explicit(&core->active, memory_order_acquire);
  if (!player->is_active) return;

  // If another thread is rebuilding it already, this waits for that, so that a render always gives the same samples.
  if (block->offline && PEEK(player->instance->health) != TRUCE_HEALTHY) truce_service(core);
  player->host_fp_mode = truce_enter_audio_fp_mode();
  step_sequence(core);
  take_incoming(core);
  if (player->must_release_notes) truce_outbox_release_notes(&player->outbox, 0);
  player->must_release_notes = false;
  send_unsent(core);
  if (truce_plugin.reads_transport) truce_write_transport(player, block->transport);
}

static void publish_meters(truce_core_t *core) {
  truce_player_t *player = &core->player;
  truce_vm_t *vm = &player->instance->vm;
  const uint32_t first = truce_plugin.bypass_index + 1;
  for (uint32_t i = first; i < truce_plugin.param_count; i++) {
    const double level = vm->fault ? truce_plugin.params[i].initial : truce_dsp_meter_level(vm, i - first);
    const truce_event_t moved = {.offset = (int32_t)player->block->frames - 1,
                                 .type = TRUCE_PARAM_VALUE,
                                 .note_id = -1,
                                 .index = (int32_t)i,
                                 .value = truce_param_clamp(i, level)};
    if (moved.value == PEEK(core->values[i])) continue;
    atomic_store_explicit(&core->values[i], moved.value, memory_order_relaxed);
    truce_outbox_add(&player->outbox, &moved, NULL);
  }
}

// Output that is not finite may be a passing thing, so the instance plays on while its replacement is prepared.
static void check_health(truce_core_t *core) {
  truce_player_t *player = &core->player;
  truce_instance_t *instance = player->instance;
  const uint32_t frames = player->block->frames;
  player->recovery_wait = player->recovery_wait > frames ? player->recovery_wait - frames : 0;
  if (truce_instance_runs(instance)) {
    const truce_health_t health = player->saw_not_finite ? TRUCE_NOT_FINITE : TRUCE_HEALTHY;
    atomic_store_explicit(&instance->health, health, memory_order_relaxed);
    if (health == TRUCE_HEALTHY) {
      if (player->recovery_wait == 0) player->recovery_backoff = 0;
      return;
    }
    core->output_was_not_finite = true;
  }
  // A sleeping plugin would never get the block in which it recovers.
  player->status = TRUCE_STATUS_KEEP_ALIVE;
  if (player->recovery_wait > 0 || PEEK(core->incoming)) return;
  core->needs_recovery = true;
  truce_request_service(core);
}

static void make_wanted_copy(truce_core_t *core) {
  if (!PEEK(core->copy_wanted) || PEEK(core->incoming)) return;
  truce_vm_t *copy = atomic_exchange(&core->copy_wanted, NULL);
  if (!copy) return;
  if (!truce_vm_copy(copy, &core->player.instance->vm)) copy->size = 0;
  core->copy_made = true;
}

truce_status_t truce_end_block(truce_core_t *core) {
  truce_player_t *player = &core->player;
  const truce_block_t *block = player->block;
  truce_play_until(core, block->frames);
  if (!player->is_active) return TRUCE_STATUS_NORMAL;

  if (block->frames > 0) {
    publish_meters(core);
    if (truce_plugin.feed_count && core->feed_readers) truce_publish_feeds(core);
    check_health(core);
  }
  if (truce_plugin.reports_latency || truce_plugin.reports_tail) {
    truce_instance_measure(player->instance);
    if (!PEEK(core->incoming)) truce_publish_timing(core, player->instance);
  }
  make_wanted_copy(core);
  step_sequence(core);
  truce_leave_audio_fp_mode(player->host_fp_mode);
  if (player->outbox.count) truce_outbox_deliver(&player->outbox, block);
  return player->status;
}
