// Events on their way into the plugin and out of it. Audio thread.
#include <string.h>

#include "internal.h"
#include "params.h"

// The rest of the queue is kept for events that end notes.
#define ORDINARY_NOTES (TRUCE_QUEUE_CAPACITY - 2 * TRUCE_TRACKED_NOTES)
// A new value may be what cures a fault, so it cuts the wait for a restart to this.
#define RETRY_SECONDS 0.02

static void advance_to(truce_player_t *player, int64_t offset) {
  if (offset >= player->block->frames) offset = (int64_t)player->block->frames - 1;
  if (offset <= player->last_offset) return;
  player->last_offset = (uint32_t)offset;
  player->earlier_notes = player->notes;
  player->earlier_changes = player->changes;
}

void truce_set_bypass(truce_core_t *core, bool engaged) {
  truce_player_t *player = &core->player;
  if (engaged == player->bypass.engaged) return;
  truce_bypass_set(&player->bypass, engaged, !player->has_played);
  truce_outbox_release_notes(&player->outbox, player->cursor);
}

static void push_change(truce_core_t *core, truce_event_t change) {
  truce_player_t *player = &core->player;
  const uint32_t index = (uint32_t)change.index;
  const bool is_value = change.type == TRUCE_PARAM_VALUE;
  if (index > truce_plugin.bypass_index || !__builtin_isfinite(change.value)) return;
  if (!player->is_active) {
    if (is_value) truce_set_param(core, index, change.value);
    return;
  }
  if (is_value) {
    change.value = truce_param_clamp(index, change.value);
    atomic_store_explicit(&core->values[index], change.value, memory_order_relaxed);
  } else if (truce_plugin.params[index].kind == TRUCE_PARAM_FLOAT) {
    player->modulation[index] = change.value;
  } else {
    return;
  }

  const bool is_bypass = index == truce_plugin.bypass_index;
  if (is_bypass || player->changes == TRUCE_QUEUE_CAPACITY) truce_play_until(core, player->last_offset);
  truce_vm_t *vm = &player->instance->vm;
  if (is_bypass) {
    truce_set_bypass(core, change.value > 0);
  } else if (vm->fault) {
    const uint32_t soon = (uint32_t)(RETRY_SECONDS * core->setup.sample_rate);
    if (player->recovery_wait > soon) player->recovery_wait = soon;
  } else if (player->last_offset == player->cursor) {
    (is_value ? truce_dsp_set_param : truce_dsp_modulate_param)(vm, index, change.value);
  } else {
    change.offset = (int32_t)(player->last_offset - player->cursor);
    player->instance->changes[player->changes++] = change;
  }
}

static bool has_room(const truce_player_t *player, const truce_event_t *event, uint32_t capacity) {
  return player->notes < capacity && (uint32_t)event->size <= TRUCE_SYSEX_CAPACITY - player->sysex_used;
}

bool truce_keep_sysex(truce_player_t *player, truce_event_t *event, const uint8_t *bytes) {
  if (!has_room(player, event, UINT32_MAX)) return false;
  uint8_t *kept = player->instance->sysex + player->sysex_used;
  memmove(kept, bytes, (uint32_t)event->size);
  player->sysex_used += (uint32_t)event->size;
  event->index = (int32_t)(kept - player->instance->vm.memory);
  return true;
}

// A full queue is played at once, so only a flood of events on one frame can lose any.
static void enqueue(truce_core_t *core, truce_event_t event, const uint8_t *sysex, bool ends_note) {
  truce_player_t *player = &core->player;
  truce_instance_t *instance = player->instance;
  event.offset = (int32_t)player->last_offset;
  if (player->bypass.engaged && truce_plugin.category == TRUCE_NOTE_EFFECT && truce_plugin.note_output_ports) {
    truce_event_t passed = event;
    if ((uint32_t)passed.port >= truce_plugin.note_output_ports) passed.port = 0;
    truce_outbox_add(&player->outbox, &passed, sysex);
  }

  if (!has_room(player, &event, ORDINARY_NOTES)) truce_play_until(core, player->last_offset);
  if (instance->vm.fault || !has_room(player, &event, ends_note ? TRUCE_QUEUE_CAPACITY : ORDINARY_NOTES)) return;
  if (event.type == TRUCE_SYSEX) truce_keep_sysex(player, &event, sysex);
  event.offset -= (int32_t)player->cursor;
  instance->notes[player->notes++] = event;
}

static void receive_note(void *context, const truce_event_t *event, bool ends_note) {
  truce_core_t *core = context;
  enqueue(core, *event, NULL, ends_note);
  if (ends_note && truce_plugin.category == TRUCE_INSTRUMENT && !truce_plugin.ends_notes) {
    truce_event_t end = *event;
    end.offset = (int32_t)core->player.last_offset;
    end.type = TRUCE_NOTE_END;
    truce_outbox_add(&core->player.outbox, &end, NULL);
  }
}

void truce_push_event(truce_core_t *core, const truce_event_t *pushed, const uint8_t *sysex) {
  truce_player_t *player = &core->player;
  truce_event_t event = *pushed;
  advance_to(player, event.offset);
  if (event.type == TRUCE_PARAM_VALUE || event.type == TRUCE_PARAM_MODULATION)
    push_change(core, event);
  else if (!player->is_active || event.type == TRUCE_NOTE_END || (event.type == TRUCE_SYSEX && !sysex))
    return;
  else if (truce_event_names_a_note(event.type))
    truce_track_note(&player->tracker, event, receive_note, core);
  else if (truce_event_tidy(&event, truce_plugin.note_input_ports))
    enqueue(core, event, sysex, false);
}

void truce_accept_output(void *context, const truce_event_t *emitted, const uint8_t *sysex) {
  truce_player_t *player = &((truce_core_t *)context)->player;
  truce_event_t event = *emitted;
  // The end of a note is news about an input port.
  const bool is_end = event.type == TRUCE_NOTE_END;
  if (player->bypass.engaged && !is_end) return;
  if (!truce_event_tidy(&event, is_end ? truce_plugin.note_input_ports : truce_plugin.note_output_ports)) return;
  const int32_t last = (int32_t)player->span_frames - 1;
  event.offset = (int32_t)player->cursor + (event.offset < 0 ? 0 : event.offset > last ? last : event.offset);
  truce_outbox_add(&player->outbox, &event, sysex);
}

// A field that makes no sense counts as not given.
static uint32_t usable_flags(const truce_transport_t *transport) {
  uint32_t flags = transport->flags;
  if (!(transport->tempo > 0 && __builtin_isfinite(transport->tempo))) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_TEMPO;
  if (!__builtin_isfinite(transport->beats)) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_BEATS;
  if (!__builtin_isfinite(transport->seconds)) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_SECONDS;
  if (!__builtin_isfinite(transport->bar_start)) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_BAR;
  if (!__builtin_isfinite(transport->loop_end - transport->loop_start)) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_LOOP;
  if (transport->numerator < 1 || transport->denominator < 1) flags &= ~(uint32_t)TRUCE_TRANSPORT_HAS_SIGNATURE;
  return flags;
}

void truce_write_transport(truce_player_t *player, const truce_transport_t *transport) {
  if (player->instance->vm.fault) return;
  truce_wire_transport_t *wire = player->instance->transport;
  _Static_assert(offsetof(truce_wire_transport_t, flags) == offsetof(truce_transport_t, flags), "one layout");
  if (transport) memcpy(wire, transport, offsetof(truce_transport_t, flags));
  wire->flags = transport ? usable_flags(transport) : 0;
  wire->elapsed = 0;
}

void truce_push_transport(truce_core_t *core, uint32_t offset, const truce_transport_t *transport) {
  truce_player_t *player = &core->player;
  if (!player->is_active) return;
  advance_to(player, offset);
  truce_play_until(core, player->last_offset);
  truce_write_transport(player, transport);
}
