// ALSA's PCM devices, through which PulseAudio and PipeWire are reached too. Each direction has a thread.
#ifdef __linux__

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "alsa.h"
#include "engine.h"
#include "lanes.h"
#include "system.h"

#define PCM_FUNCTIONS(F)                                                                                               \
  F(const char *, snd_strerror, int)                                                                                   \
  F(int, snd_device_name_hint, int, const char *, void ***)                                                            \
  F(char *, snd_device_name_get_hint, const void *, const char *)                                                      \
  F(int, snd_device_name_free_hint, void **)                                                                           \
  F(int, snd_pcm_open, void **, const char *, int, int)                                                                \
  F(int, snd_pcm_close, void *)                                                                                        \
  F(int, snd_pcm_hw_params_malloc, void **)                                                                            \
  F(void, snd_pcm_hw_params_free, void *)                                                                              \
  F(int, snd_pcm_hw_params_any, void *, void *)                                                                        \
  F(int, snd_pcm_hw_params_set_access, void *, void *, int)                                                            \
  F(int, snd_pcm_hw_params_set_format, void *, void *, int)                                                            \
  F(int, snd_pcm_hw_params_set_channels_near, void *, void *, unsigned *)                                              \
  F(int, snd_pcm_hw_params_set_rate_near, void *, void *, unsigned *, int *)                                           \
  F(int, snd_pcm_hw_params_set_period_size_near, void *, void *, unsigned long *, int *)                               \
  F(int, snd_pcm_hw_params_set_buffer_size_near, void *, void *, unsigned long *)                                      \
  F(int, snd_pcm_hw_params, void *, void *)                                                                            \
  F(int, snd_pcm_wait, void *, int)                                                                                    \
  F(long, snd_pcm_writei, void *, const void *, unsigned long)                                                         \
  F(long, snd_pcm_readi, void *, void *, unsigned long)                                                                \
  F(int, snd_pcm_recover, void *, int, int)
static struct {
  PCM_FUNCTIONS(LIBRARY_POINTER)
} alsa;

enum { PLAYBACK = 0, CAPTURE = 1, NONBLOCK = 1, READ_WRITE_INTERLEAVED = 3, FLOAT_LE = 14 };
enum { USUAL_RATE = 48000, PERIODS = 3, WAIT_MS = 100 };

typedef struct {
  worker_t worker; // first, so that a worker is its stream
  void *pcm;
  float *samples;
  unsigned channels;
  timing_t timing;
  atomic_bool is_lost;
} stream_t;

static stream_t streams[2];

static void ignore(const char *file, int line, const char *function, int error, const char *format, ...) {
  (void)file, (void)line, (void)function, (void)error, (void)format;
}

bool alsa_bind(const char *names, void *table) {
  static int (*set_error_handler)(void (*)(const char *, int, const char *, int, const char *, ...));
  if (!system_bind("libasound.so.2", "snd_lib_error_set_handler\0", &set_error_handler)) return false;
  set_error_handler(ignore);
  return system_bind("libasound.so.2", names, table);
}

// Each card is listed in a dozen guises, of which plughw takes any format. Converters are no devices at all.
static bool is_worth_listing(const char *id) {
  static const char *const SKIPPED[] = {"default", "sysdefault", "null",     "lavrate", "samplerate", "speexrate",
                                        "speex",   "upmix",      "vdownmix", "oss",     "jack"};
  for (size_t i = 0; i < COUNT_OF(SKIPPED); i++)
    if (strcmp(id, SKIPPED[i]) == 0) return false;
  return !strchr(id, ':') || strncmp(id, "plughw:", strlen("plughw:")) == 0;
}

static const char *list(direction_t direction, devices_t *devices) {
  if (!alsa_bind(PCM_FUNCTIONS(LIBRARY_NAME), &alsa)) return "it is not installed";
  devices_add(devices, "default", "default", true);
  void **hints;
  if (alsa.snd_device_name_hint(-1, "pcm", &hints) < 0) return NULL;
  for (void **hint = hints; *hint; hint++) {
    char *id = alsa.snd_device_name_get_hint(*hint, "NAME"), *name = alsa.snd_device_name_get_hint(*hint, "DESC");
    char *only = alsa.snd_device_name_get_hint(*hint, "IOID");
    if (id && is_worth_listing(id) && (!only || strcmp(only, direction == INWARD ? "Input" : "Output") == 0))
      devices_add(devices, name ? name : id, id, true);
    free(id), free(name), free(only);
  }
  alsa.snd_device_name_free_hint(hints);
  return NULL;
}

static const char *configure(stream_t *stream, void *params) {
  void *pcm = stream->pcm;
  if (alsa.snd_pcm_hw_params_any(pcm, params) < 0 ||
      alsa.snd_pcm_hw_params_set_access(pcm, params, READ_WRITE_INTERLEAVED) < 0 ||
      alsa.snd_pcm_hw_params_set_format(pcm, params, FLOAT_LE) < 0)
    return "it takes no float samples, so use its plughw: name";
  unsigned long period = stream->timing.frames;
  int error = alsa.snd_pcm_hw_params_set_channels_near(pcm, params, &stream->channels);
  if (error >= 0) error = alsa.snd_pcm_hw_params_set_rate_near(pcm, params, &stream->timing.sample_rate, NULL);
  if (error >= 0) error = alsa.snd_pcm_hw_params_set_period_size_near(pcm, params, &period, NULL);
  if (error >= 0) error = alsa.snd_pcm_hw_params_set_buffer_size_near(pcm, params, &(unsigned long){PERIODS * period});
  if (error >= 0) error = alsa.snd_pcm_hw_params(pcm, params);
  stream->timing.frames = (uint32_t)period;
  return error < 0 ? alsa.snd_strerror(error) : NULL;
}

static const char *open_stream(direction_t direction, const device_t *device, timing_t timing) {
  stream_t *stream = &streams[direction];
  // A mono input on a stereo card would otherwise be the mean of both channels.
  const uint32_t channels = engine_main_channels(direction);
  *stream = (stream_t){.channels = channels > 2 ? channels : 2, .timing = timing};
  const int error = alsa.snd_pcm_open(&stream->pcm, device->id, direction == INWARD ? CAPTURE : PLAYBACK, NONBLOCK);
  if (error == -ENOENT || error == -ENODEV) return "there is no such device";
  if (error == -EBUSY) return "another program is using it";
  if (error < 0) return alsa.snd_strerror(error);
  void *params;
  if (alsa.snd_pcm_hw_params_malloc(&params) < 0) return "memory ran out";
  const char *problem = configure(stream, params);
  alsa.snd_pcm_hw_params_free(params);
  if (problem) return problem;
  stream->samples = calloc(stream->timing.frames, stream->channels * sizeof(float));
  return stream->samples ? NULL : "memory ran out";
}

static void close_stream(stream_t *stream) {
  system_stop_worker(&stream->worker);
  if (stream->pcm) alsa.snd_pcm_close(stream->pcm);
  free(stream->samples);
  *stream = (stream_t){0};
}

// Moves one period. False when it is time to stop.
static bool transfer(stream_t *stream, direction_t direction) {
  for (uint32_t done = 0; done < stream->timing.frames;) {
    if (stream->worker.stopping) return false;
    float *at = stream->samples + done * stream->channels;
    const uint32_t left = stream->timing.frames - done;
    long result =
        direction == INWARD ? alsa.snd_pcm_readi(stream->pcm, at, left) : alsa.snd_pcm_writei(stream->pcm, at, left);
    if (result > 0) done += (uint32_t)result;
    if (result == 0 || result == -EAGAIN) result = alsa.snd_pcm_wait(stream->pcm, WAIT_MS);
    if (result < 0 && alsa.snd_pcm_recover(stream->pcm, (int)result, true) < 0) {
      stream->is_lost = true;
      return false;
    }
  }
  return true;
}

static void run(worker_t *worker) {
  stream_t *stream = (stream_t *)worker;
  const direction_t direction = stream == &streams[INWARD] ? INWARD : OUTWARD;
  lane_t lanes[MAX_LANES];
  const uint32_t count = lanes_of(stream->samples, stream->channels, lanes, MAX_LANES), frames = stream->timing.frames;
  const double start = system_seconds(), period = (double)frames / stream->timing.sample_rate;
  for (double played = 0;; played += period) {
    if (direction == OUTWARD) lanes_play(lanes, count, frames);
    if (!transfer(stream, direction)) return;
    if (direction == INWARD) lanes_capture(lanes, count, frames);
    // A null or file device has no clock, and would take a whole core. No card is ever this far ahead.
    while (played > 1.05 * (system_seconds() - start) + 2 * PERIODS * period) system_sleep(1);
  }
}

static const char *start_stream(stream_t *stream) {
  return system_start_worker(&stream->worker, run) ? NULL : "no thread could be started";
}

static const char *open_output(const device_t *output, timing_t *timing) {
  if (timing->sample_rate == 0) timing->sample_rate = USUAL_RATE;
  const char *problem = open_stream(OUTWARD, output, *timing);
  *timing = streams[OUTWARD].timing;
  return problem;
}

static const char *open_input(const device_t *input, timing_t timing) {
  const char *problem = open_stream(INWARD, input, timing);
  if (problem) return problem;
  if (streams[INWARD].timing.sample_rate != timing.sample_rate) return "it cannot run at the output's sample rate";
  return start_stream(&streams[INWARD]);
}

static const char *start(void) { return start_stream(&streams[OUTWARD]); }
static void close_output(void) { close_stream(&streams[OUTWARD]); }
static void close_input(void) { close_stream(&streams[INWARD]); }
static bool is_alive(direction_t direction) { return !streams[direction].is_lost; }

const audio_driver_t alsa_audio = {
    .key = "alsa",
    .name = "ALSA",
    .opens_any_id = true,
    .list = list,
    .open = open_output,
    .start = start,
    .close = close_output,
    .is_alive = is_alive,
    .open_input = open_input,
    .close_input = close_input,
};

#endif
