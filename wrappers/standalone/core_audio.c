// Core Audio's hardware layer, which hands every stream over as interleaved floats on a thread of its own.
#ifdef __APPLE__

#include <stdlib.h>

#include "apple.h"
#include "lanes.h"
#include "words.h"

#define CODE(text) ((uint32_t)text[0] << 24 | (uint32_t)text[1] << 16 | (uint32_t)text[2] << 8 | (uint32_t)text[3])
#define ALL_DEVICES CODE("dev#")
#define DEFAULT_INPUT CODE("dIn ")
#define DEFAULT_OUTPUT CODE("dOut")
#define NAME CODE("lnam")
#define STREAM_CONFIGURATION CODE("slay")
#define STREAM_USAGE CODE("suse")
#define SAMPLE_RATE CODE("nsrt")
#define BUFFER_FRAMES CODE("fsiz")
#define IS_ALIVE CODE("livn")
#define GLOBAL CODE("glob")
#define SCOPE(direction) ((direction) == INWARD ? CODE("inpt") : CODE("outp"))

enum { SYSTEM_OBJECT = 1, MAX_STREAMS = 128, MAX_OBJECTS = 256, RATE_WAITS = 100, RATE_WAIT_MS = 20 };

typedef struct {
  uint32_t selector, scope, element;
} address_t;

typedef struct {
  uint32_t count;
  struct {
    uint32_t channels, size;
    float *samples;
  } buffers[MAX_STREAMS]; // only `count` of them are there
} buffer_list_t;

typedef int32_t io_proc_t(uint32_t device, const void *now, const buffer_list_t *input, const void *input_time,
                          buffer_list_t *output, const void *output_time, void *context);

#define AUDIO_FUNCTIONS(F)                                                                                             \
  F(int32_t, AudioObjectGetPropertyData, uint32_t, const address_t *, uint32_t, const void *, uint32_t *, void *)      \
  F(int32_t, AudioObjectSetPropertyData, uint32_t, const address_t *, uint32_t, const void *, uint32_t, const void *)  \
  F(int32_t, AudioDeviceCreateIOProcID, uint32_t, io_proc_t *, void *, void **)                                        \
  F(int32_t, AudioDeviceDestroyIOProcID, uint32_t, void *)                                                             \
  F(int32_t, AudioDeviceStart, uint32_t, void *)                                                                       \
  F(int32_t, AudioDeviceStop, uint32_t, void *)
static struct {
  AUDIO_FUNCTIONS(LIBRARY_POINTER)
} hal;

typedef struct {
  uint32_t device, sample_rate;
  void *proc;
} stream_t;

static stream_t streams[2];

// The size that it wrote, or 0.
static uint32_t get(uint32_t object, uint32_t selector, uint32_t scope, void *value, uint32_t size) {
  return hal.AudioObjectGetPropertyData(object, &(address_t){selector, scope, 0}, 0, NULL, &size, value) ? 0 : size;
}

static bool set(uint32_t object, uint32_t selector, uint32_t scope, const void *value, uint32_t size) {
  return hal.AudioObjectSetPropertyData(object, &(address_t){selector, scope, 0}, 0, NULL, size, value) == 0;
}

static uint32_t count_streams(uint32_t device, direction_t direction) {
  buffer_list_t list;
  return get(device, STREAM_CONFIGURATION, SCOPE(direction), &list, sizeof list) ? list.count : 0;
}

static uint32_t sample_rate_of(uint32_t device) {
  double rate;
  return get(device, SAMPLE_RATE, GLOBAL, &rate, sizeof rate) ? (uint32_t)(rate + 0.5) : 0;
}

static void add_device(uint32_t device, direction_t direction, devices_t *devices) {
  const void *string = NULL;
  if (count_streams(device, direction) == 0 || !get(device, NAME, GLOBAL, &string, sizeof string)) return;
  char name[DEVICE_TEXT], id[16];
  apple_take_string(string, name);
  words_format(id, sizeof id, "#%u", device);
  devices_add(devices, name, id, true);
}

static const char *list(direction_t direction, devices_t *devices) {
  if (!apple_bind(APPLE_FRAMEWORK("CoreAudio"), AUDIO_FUNCTIONS(LIBRARY_NAME), &hal)) return "it is not installed";
  uint32_t usual = 0, all[MAX_OBJECTS];
  get(SYSTEM_OBJECT, direction == INWARD ? DEFAULT_INPUT : DEFAULT_OUTPUT, GLOBAL, &usual, sizeof usual);
  if (usual) add_device(usual, direction, devices);
  const uint32_t count = get(SYSTEM_OBJECT, ALL_DEVICES, GLOBAL, all, sizeof all) / sizeof *all;
  for (uint32_t i = 0; i < count; i++)
    if (all[i] != usual) add_device(all[i], direction, devices);
  return NULL;
}

// [audio]
static int32_t transfer(uint32_t device, const void *now, const buffer_list_t *input, const void *input_time,
                        buffer_list_t *output, const void *output_time, void *context) {
  (void)device, (void)now, (void)input_time, (void)output_time;
  const bool is_input = context == &streams[INWARD];
  const buffer_list_t *list = is_input ? input : output;
  lane_t lanes[MAX_LANES];
  uint32_t count = 0, frames = 0;
  for (uint32_t i = 0; list && i < list->count; i++) {
    if (!list->buffers[i].samples || list->buffers[i].channels == 0) continue;
    const uint32_t length = list->buffers[i].size / (list->buffers[i].channels * sizeof(float));
    if (count == 0 || length < frames) frames = length;
    count += lanes_of(list->buffers[i].samples, list->buffers[i].channels, lanes + count, MAX_LANES - count);
  }
  (is_input ? lanes_capture : lanes_play)(lanes, count, frames);
  return 0;
}

// Otherwise an output on a device that has inputs too would turn the microphone on.
static void leave_alone(const stream_t *stream, direction_t direction) {
  struct {
    void *proc;
    uint32_t count, is_on[MAX_STREAMS];
  } usage = {.proc = stream->proc, .count = count_streams(stream->device, direction)};
  if (usage.count == 0) return;
  const uint32_t size = sizeof usage.proc + (1 + usage.count) * sizeof(uint32_t);
  set(stream->device, STREAM_USAGE, SCOPE(direction), &usage, size);
}

// A device that refuses the wish keeps what it had.
static const char *open_stream(direction_t direction, const device_t *chosen, timing_t *timing) {
  stream_t *stream = &streams[direction];
  const uint32_t device = stream->device = (uint32_t)strtoul(chosen->id + 1, NULL, 10);
  const double wish = timing->sample_rate;
  // The change takes effect a moment later.
  if (wish && sample_rate_of(device) != wish && set(device, SAMPLE_RATE, GLOBAL, &wish, sizeof wish))
    for (int i = 0; i < RATE_WAITS && sample_rate_of(device) != wish; i++) system_sleep(RATE_WAIT_MS);
  timing->sample_rate = stream->sample_rate = sample_rate_of(device);
  if (stream->sample_rate == 0) return "it has been unplugged";
  set(device, BUFFER_FRAMES, GLOBAL, &timing->frames, sizeof timing->frames);
  get(device, BUFFER_FRAMES, GLOBAL, &timing->frames, sizeof timing->frames);
  if (hal.AudioDeviceCreateIOProcID(device, transfer, stream, &stream->proc)) return "it refused to open";
  leave_alone(stream, direction == INWARD ? OUTWARD : INWARD);
  return NULL;
}

static const char *start_stream(const stream_t *stream) {
  return hal.AudioDeviceStart(stream->device, stream->proc) ? "it refused to start" : NULL;
}

static void close_stream(stream_t *stream) {
  if (stream->proc) {
    hal.AudioDeviceStop(stream->device, stream->proc);
    hal.AudioDeviceDestroyIOProcID(stream->device, stream->proc);
  }
  *stream = (stream_t){0};
}

static bool is_alive(direction_t direction) {
  const stream_t *stream = &streams[direction];
  uint32_t alive = 0;
  get(stream->device, IS_ALIVE, GLOBAL, &alive, sizeof alive);
  return alive && sample_rate_of(stream->device) == stream->sample_rate;
}

static const char *open_input(const device_t *input, timing_t timing) {
  const char *problem = open_stream(INWARD, input, &timing);
  if (problem) return problem;
  if (timing.sample_rate != streams[OUTWARD].sample_rate) return "it cannot run at the output's sample rate";
  return start_stream(&streams[INWARD]);
}

static const char *open_output(const device_t *output, timing_t *timing) {
  return open_stream(OUTWARD, output, timing);
}

static const char *start(void) { return start_stream(&streams[OUTWARD]); }
static void close_output(void) { close_stream(&streams[OUTWARD]); }
static void close_input(void) { close_stream(&streams[INWARD]); }

const audio_driver_t core_audio = {
    .key = "coreaudio",
    .name = "Core Audio",
    .list = list,
    .open = open_output,
    .start = start,
    .close = close_output,
    .is_alive = is_alive,
    .open_input = open_input,
    .close_input = close_input,
};

#endif
