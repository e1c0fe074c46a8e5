#include "jobs.h"

#include "clock.h"
#include "host/json.h"
#include "host/system.h"
#include "stages.h"

#define TIMING_SECONDS 0.5
#define FEWEST_PASSES 3
#define MOST_PASSES 21

#define SAMPLING_SECONDS 1.0
#define FEWEST_SAMPLES 1000

volatile uint32_t truce_stage;
// A build for --stages has its own.
__attribute__((weak)) const truce_stage_t truce_stages[1];
__attribute__((weak)) const uint32_t truce_stage_count = 0;

static void write_floats(FILE *output, const float *values, size_t count) {
  if (fwrite(values, sizeof *values, count, output) != count) rig_fail("The results could not be written.");
}

static void list_note(void *context, const truce_event_t *event, const uint8_t *sysex) {
  (void)sysex;
  const rig_t *rig = context;
  if (event->type == TRUCE_NOTE_ON || event->type == TRUCE_NOTE_OFF)
    json_number(NULL, (double)rig->position + event->offset);
}

void job_record(rig_t *rig, FILE *output) {
  const uint32_t frames = rig->setup.block_size, channels = rig->main_channels;
  float *interleaved = host_allocate((size_t)frames * channels * sizeof *interleaved);
  uint32_t awake_until = 0;
  rig->sink = list_note;
  rig_rewind(rig, false);
  json_open("noteFrames", '[');
  while (rig->position < rig->setup.frames) {
    rig_play(rig);
    if (rig->status == TRUCE_STATUS_KEEP_ALIVE) awake_until = rig->position + frames; // it earns the next block
    for (uint32_t i = 0; i < frames * channels; i++) interleaved[i] = rig->outputs[i % channels][i / channels];
    write_floats(output, interleaved, (size_t)frames * channels);
  }
  json_close(']');
  json_number("channels", channels);
  json_number("awakeUntil", awake_until);
  json_number("latency", truce_latency(rig->core));
  json_number("tail", truce_tail(rig->core));
}

void job_time(rig_t *rig, FILE *output) {
  const uint32_t blocks = rig->setup.frames / rig->setup.block_size;
  float *seconds = host_allocate(blocks * sizeof *seconds);
  const double end = clock_seconds() + TIMING_SECONDS;
  uint32_t passes = 0;
  // An odd number, so that each block has a middle time.
  for (; passes < FEWEST_PASSES || passes % 2 == 0 || (passes < MOST_PASSES && clock_seconds() < end); passes++) {
    for (int as_passthrough = 0; as_passthrough < 2; as_passthrough++) {
      rig_rewind(rig, as_passthrough);
      for (uint32_t block = 0; block < blocks; block++) seconds[block] = (float)rig_play(rig);
      rig_check(rig);
      write_floats(output, seconds, blocks);
    }
  }
  json_number("passes", passes);
}

typedef struct {
  atomic_bool is_playing, is_done;
  atomic_uint total;
  uint32_t *counts; // by stage
} sampler_t;

static void sample(void *context) {
  sampler_t *sampler = context;
  for (; !sampler->is_done; clock_pause()) {
    const uint32_t stage = truce_stage;
    if (!sampler->is_playing || stage >= truce_stage_count) continue;
    sampler->counts[stage]++;
    sampler->total++;
  }
}

void job_sample(rig_t *rig, FILE *output) {
  (void)output;
  if (truce_stage_count == 0) rig_fail("This build has no stages.");
  sampler_t sampler = {.counts = host_allocate(truce_stage_count * sizeof *sampler.counts)};
  host_thread_t *thread = host_start_thread(sample, &sampler);
  const double start = clock_seconds();
  for (double spent = 0; spent < SAMPLING_SECONDS || (sampler.total < FEWEST_SAMPLES && spent < 5 * SAMPLING_SECONDS);
       spent = clock_seconds() - start) {
    rig_rewind(rig, false);
    sampler.is_playing = true;
    while (rig->position < rig->setup.frames) rig_play(rig);
    sampler.is_playing = false;
    rig_check(rig);
  }
  sampler.is_done = true;
  host_join_thread(thread);

  json_open("stages", '[');
  for (uint32_t i = 0; i < truce_stage_count; i++) {
    json_open(NULL, '{');
    json_text("name", truce_stages[i].name);
    json_text("location", truce_stages[i].location);
    json_number("owner", truce_stages[i].owner);
    json_number("count", sampler.counts[i]);
    json_close('}');
  }
  json_close(']');
}
