#include "timeline.h"

#include <math.h>

#pragma STDC FP_CONTRACT OFF

// Far beyond any song, and small enough for whole numbers to hold.
#define LARGEST_COUNT 1e9

timeline_t truce_lv2_new_timeline(double sample_rate) {
  return (timeline_t){sample_rate, 0, NAN, NAN, NAN, NAN, NAN, NAN, 0};
}

static double either(double value, double otherwise) { return isfinite(value) ? value : otherwise; }

static bool is_count(double value) { return value >= 1 && value < LARGEST_COUNT; }

// Positions count the signature's beats. The specification leaves the tempo's open, and Ardour gives it in quarters.
static double quarters_in_beat(const timeline_t *timeline) {
  return is_count(timeline->beat_unit) ? 4 / timeline->beat_unit : 1;
}

static timeline_t moved_on(timeline_t timeline, uint32_t offset) {
  const double frames = (double)(timeline.elapsed + offset) * timeline.speed;
  timeline.elapsed = -(int64_t)offset;
  if (frames == 0) return timeline;
  timeline.frame += frames;
  timeline.beat +=
      frames / timeline.sample_rate * either(timeline.beats_per_minute, 120) / 60 / quarters_in_beat(&timeline);
  const double bars = (timeline.beat - timeline.bar_start) / timeline.beats_per_bar;
  if (fabs(bars) < LARGEST_COUNT) {
    const int64_t whole = (int64_t)bars - (bars < (double)(int64_t)bars);
    timeline.bar_start += (double)whole * timeline.beats_per_bar;
  }
  return timeline;
}

static double field(const urids_t *urids, const LV2_Atom *position, uint32_t key) {
  const LV2_Atom *value = truce_lv2_property(position, key);
  return value ? truce_lv2_number(urids, value->type, value->size, value + 1) : NAN;
}

void truce_lv2_move_timeline(timeline_t *timeline, const urids_t *urids, const LV2_Atom *position, uint32_t offset) {
  timeline_t now = moved_on(*timeline, offset);
  now.speed = either(field(urids, position, urids->speed), now.speed);
  now.frame = either(field(urids, position, urids->frame), now.frame);
  now.beats_per_minute = either(field(urids, position, urids->beats_per_minute), now.beats_per_minute);
  now.beats_per_bar = either(field(urids, position, urids->beats_per_bar), now.beats_per_bar);
  now.beat_unit = either(field(urids, position, urids->beat_unit), now.beat_unit);

  // Counting bars is wrong after a change of time signature, so the running beat is preferred.
  const double given = field(urids, position, urids->beat), bar_beat = field(urids, position, urids->bar_beat);
  const double counted = field(urids, position, urids->bar) * either(now.beats_per_bar, 4);
  // Carla's is only the whole beat within the bar. A running beat is past the bar's own, except in the first bar.
  const double beat = isfinite(counted) && given <= bar_beat ? NAN : given;
  now.bar_start = either(beat - bar_beat, either(counted, isfinite(beat) ? NAN : now.bar_start));
  now.beat = either(beat, either(now.bar_start + bar_beat, now.beat));
  *timeline = now;
}

truce_transport_t truce_lv2_transport(const timeline_t *timeline, uint32_t offset) {
  const timeline_t now = moved_on(*timeline, offset);
  const double quarters = quarters_in_beat(&now);
  // The core takes a field that is NaN or 0 for one that was not given.
  return (truce_transport_t){
      .tempo = now.beats_per_minute,
      .beats = now.beat * quarters,
      .seconds = now.frame / now.sample_rate,
      .bar_start = now.bar_start * quarters,
      .numerator = is_count(now.beats_per_bar) ? (int32_t)now.beats_per_bar : 0,
      .denominator = is_count(now.beat_unit) ? (int32_t)now.beat_unit : 0,
      .flags = (now.speed != 0 ? TRUCE_TRANSPORT_PLAYING : 0) | TRUCE_TRANSPORT_HAS_TEMPO | TRUCE_TRANSPORT_HAS_BEATS |
               TRUCE_TRANSPORT_HAS_SECONDS | TRUCE_TRANSPORT_HAS_BAR | TRUCE_TRANSPORT_HAS_SIGNATURE,
  };
}
