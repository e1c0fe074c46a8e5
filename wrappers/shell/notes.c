// Notes that are sounding when one take follows another.
#include "internal.h"

static void keep_velocity(void *context, const truce_event_t *event, bool ends_note) {
  (void)ends_note;
  desk_t *desk = context;
  if (event->type == TRUCE_NOTE_ON) desk->velocities[event->channel][event->note] = (float)event->value;
}

void shell_hear_note(desk_t *desk, const truce_event_t *event) {
  if (event->type >= TRUCE_NOTE_ON && event->type <= TRUCE_NOTE_CHOKE)
    truce_track_note(&desk->held, *event, keep_velocity, desk);
}

void shell_note_output(desk_t *desk, const truce_event_t *event) {
  if (event->type <= TRUCE_NOTE_CHOKE)
    desk->sounding[event->port][event->channel][event->note] = event->type == TRUCE_NOTE_ON;
}

static void end_sent_notes(desk_t *desk) {
  const truce_block_t *block = &desk->playing_block;
  for (int32_t i = 0; block->sink && i < (int32_t)truce_plugin.note_output_ports * 16 * 128; i++) {
    const truce_event_t off = {
        .type = TRUCE_NOTE_OFF, .port = i / (16 * 128), .channel = i / 128 % 16, .note = i % 128, .note_id = -1};
    if (desk->sounding[off.port][off.channel][off.note]) block->sink(block->sink_context, &off, NULL);
  }
}

void shell_hand_over_notes(desk_t *desk, const take_t *take) {
  end_sent_notes(desk);
  for (const truce_tracked_note_t *note = desk->held.notes; note < desk->held.notes + desk->held.count; note++) {
    const truce_event_t on = {
        .type = TRUCE_NOTE_ON,
        .port = note->port,
        .channel = note->channel,
        .note = note->note,
        .note_id = note->note_id,
        .value = desk->velocities[note->channel][note->note],
    };
    if (note->held) take->logic->calls->push_event(take->core, &on, NULL);
  }
}
