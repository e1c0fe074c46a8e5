#include "event.h"

static double clamp(double value, double low, double high) { return value < low ? low : value > high ? high : value; }

bool truce_event_tidy(truce_event_t *event, uint32_t ports) {
  const bool has_note = truce_event_names_a_note(event->type);
  if (!has_note) event->note = 0, event->note_id = -1;
  if (event->type == TRUCE_SYSEX)
    event->channel = 0, event->value = 0;
  else
    event->size = 0;
  if (event->note_id < 0) event->note_id = -1;
  if ((uint32_t)event->port >= ports || (uint32_t)event->channel > 15 || (uint32_t)event->note > 127) return false;
  // A note must end even when its release velocity is nonsense.
  const bool ends_note = event->type >= TRUCE_NOTE_OFF && event->type <= TRUCE_NOTE_END;
  if (__builtin_isnan(event->value) && !ends_note) return false;
  if (__builtin_isnan(event->value)) event->value = 0;

  double low = 0, high = 1;
  switch (event->type) {
  case TRUCE_SYSEX: return event->size > 0;
  case TRUCE_NOTE_EXPRESSION:
    if ((uint32_t)event->index > TRUCE_EXPRESSION_BRIGHTNESS) return false;
    if (event->index == TRUCE_EXPRESSION_VOLUME) high = 4;
    if (event->index == TRUCE_EXPRESSION_TUNING) low = -120, high = 120;
    break;
  case TRUCE_CONTROL_CHANGE:
  case TRUCE_PROGRAM_CHANGE:
    if ((uint32_t)event->index > 127) return false;
    break;
  default:
    if ((uint32_t)event->type > TRUCE_SYSEX) return false;
    if (event->type == TRUCE_PITCH_BEND) low = -1;
    event->index = 0;
  }
  event->value = clamp(event->value, low, high);
  return true;
}
