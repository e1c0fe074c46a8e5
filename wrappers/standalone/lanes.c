#include "lanes.h"

#include "engine.h"
#include "ring.h"

// Pages that are never touched cost nothing.
static float captured_storage[1 << 19], planes[2][TRUCE_MAX_CHANNELS][MAX_BUFFER_FRAMES];
static ring_t captured = RING_OF(captured_storage);
static atomic_uint longest_capture;
static uint32_t block_frames, longest_play;
static bool is_primed;

uint32_t lanes_of(float *samples, uint32_t channels, lane_t *lanes, uint32_t room) {
  const uint32_t count = channels < room ? channels : room;
  for (uint32_t i = 0; i < count; i++) lanes[i] = (lane_t){samples + i, channels};
  return count;
}

void lanes_prepare(uint32_t frames) {
  block_frames = frames;
  longest_capture = longest_play = 0;
  is_primed = false;
  ring_read(&captured, NULL, ring_waiting(&captured));
}

void lanes_capture(const lane_t *lanes, uint32_t count, uint32_t frames) {
  if (frames > longest_capture) longest_capture = frames;
  const uint32_t channels = engine_main_channels(INWARD);
  for (uint32_t i = 0; i < frames; i++) {
    float frame[TRUCE_MAX_CHANNELS];
    for (uint32_t channel = 0; channel < channels; channel++) {
      const uint32_t lane = count == 1 ? 0 : channel;
      frame[channel] = lane < count ? lanes[lane].samples[i * lanes[lane].stride] : 0;
    }
    ring_write(&captured, frame, channels * sizeof *frame);
  }
}

// The two clocks drift. An input that falls behind is silent until it has a cushion again, and one that gets ahead
// skips, so that the delay stays short.
static bool has_input(uint32_t frames, uint32_t frame_size) {
  if (frames > longest_play) longest_play = frames;
  const uint32_t waiting = ring_waiting(&captured) / frame_size, cushion = longest_play + longest_capture;
  is_primed = waiting >= (is_primed ? frames : cushion);
  if (waiting > 3 * cushion) ring_read(&captured, NULL, (waiting - cushion) * frame_size);
  return is_primed;
}

static void take_input(uint32_t channels, uint32_t frames) {
  for (uint32_t i = 0; i < frames; i++) {
    float frame[TRUCE_MAX_CHANNELS];
    ring_read(&captured, frame, channels * sizeof *frame);
    for (uint32_t channel = 0; channel < channels; channel++) planes[INWARD][channel][i] = frame[channel];
  }
}

void lanes_play(const lane_t *lanes, uint32_t count, uint32_t frames) {
  const uint32_t input_count = engine_main_channels(INWARD), output_count = engine_main_channels(OUTWARD);
  const bool listens = input_count > 0 && has_input(frames, input_count * sizeof(float));
  const float *inputs[TRUCE_MAX_CHANNELS] = {0};
  float *outputs[TRUCE_MAX_CHANNELS] = {0};
  for (uint32_t i = 0; listens && i < input_count; i++) inputs[i] = planes[INWARD][i];
  for (uint32_t i = 0; i < output_count; i++) outputs[i] = planes[OUTWARD][i];

  for (uint32_t done = 0, length; done < frames; done += length) {
    length = frames - done < block_frames ? frames - done : block_frames;
    if (listens) take_input(input_count, length);
    engine_begin(&(engine_block_t){.frames = length, .inputs = inputs, .outputs = outputs});
    engine_end();
    for (uint32_t lane = 0; lane < count; lane++) {
      const float *from = outputs[output_count == 1 && lane == 1 ? 0 : lane];
      const uint32_t stride = lanes[lane].stride;
      for (uint32_t i = 0; i < length; i++) lanes[lane].samples[(done + i) * stride] = from ? from[i] : 0;
    }
  }
}
