// What a CLAP plugin can ask of the host. Any thread may call these; a call that breaks CLAP's rules is noted.
#include <stdio.h>
#include <string.h>

#include "clap/abi/log.h"
#include "clap_backend.h"

static host_instance_t *instance_of(const clap_host_t *host) { return host->host_data; }

static void expect(const clap_host_t *host, bool allowed, const char *misbehaviour) {
  if (!allowed) instance_of(host)->heard.misbehaviour = misbehaviour;
}

static void request_restart(const clap_host_t *host) { instance_of(host)->heard.restarts++; }
static void request_callback(const clap_host_t *host) { instance_of(host)->heard.callbacks++; }

// This host never lets a plugin sleep, and processes only when it is told to.
static void ignore_request(const clap_host_t *host) { (void)host; }

static void request_flush(const clap_host_t *host) {
  expect(host, host_role != HOST_AUDIO_THREAD, "it asked for a flush on the audio thread");
  as_clap(instance_of(host))->wants_flush = true;
}

static void mark_dirty(const clap_host_t *host) {
  expect(host, host_role == HOST_MAIN_THREAD, "it marked its state as changed off the main thread");
  instance_of(host)->heard.dirty_marks++;
}

static void rescan_params(const clap_host_t *host, uint32_t flags) {
  expect(host, host_role == HOST_MAIN_THREAD, "it asked for a rescan of parameters off the main thread");
  if (flags & CLAP_PARAM_RESCAN_VALUES) instance_of(host)->heard.value_rescans++;
  if (!(flags & CLAP_PARAM_RESCAN_ALL)) return;
  expect(host, !instance_of(host)->active, "it changed its list of parameters while active");
  instance_of(host)->heard.info_rescans++;
}

static void clear_param(const clap_host_t *host, uint32_t id, uint32_t flags) {
  (void)id, (void)flags;
  expect(host, host_role == HOST_MAIN_THREAD, "it cleared a parameter off the main thread");
}

static void latency_changed(const clap_host_t *host) {
  expect(host, as_clap(instance_of(host))->activating, "it changed its latency outside activation");
  instance_of(host)->heard.latency_changes++;
}

static void tail_changed(const clap_host_t *host) {
  expect(host, host_role == HOST_AUDIO_THREAD, "it changed its tail off the audio thread");
  instance_of(host)->heard.tail_changes++;
}

static void write_log(const clap_host_t *host, int32_t severity, const char *text) {
  (void)severity;
  host_instance_t *instance = instance_of(host);
  snprintf(instance->heard.log, sizeof instance->heard.log, "%s", text);
}

static uint32_t note_dialects(const clap_host_t *host) {
  return CLAP_NOTE_DIALECT_MIDI | (instance_of(host)->options.midi_only ? 0 : CLAP_NOTE_DIALECT_CLAP);
}

static void rescan_note_ports(const clap_host_t *host, uint32_t flags) {
  (void)flags;
  expect(host, host_role == HOST_MAIN_THREAD, "it asked for a rescan of note ports off the main thread");
}

static const void *get_extension(const clap_host_t *host, const char *id) {
  static const clap_host_params_t params = {rescan_params, clear_param, request_flush};
  static const clap_host_state_t state = {mark_dirty};
  static const clap_host_latency_t latency = {latency_changed};
  static const clap_host_tail_t tail = {tail_changed};
  static const clap_host_log_t log = {write_log};
  static const clap_host_note_ports_t note_ports = {note_dialects, rescan_note_ports};
  if (strcmp(id, CLAP_EXT_PARAMS) == 0) return &params;
  if (strcmp(id, CLAP_EXT_STATE) == 0) return &state;
  if (strcmp(id, CLAP_EXT_GUI) == 0) return &host_clap_gui;
  if (strcmp(id, CLAP_EXT_TIMER_SUPPORT) == 0) return instance_of(host)->options.no_run_loop ? NULL : &host_clap_timers;
  if (strcmp(id, CLAP_EXT_LATENCY) == 0) return &latency;
  if (strcmp(id, CLAP_EXT_TAIL) == 0) return &tail;
  if (strcmp(id, CLAP_EXT_LOG) == 0) return &log;
  return strcmp(id, CLAP_EXT_NOTE_PORTS) == 0 ? &note_ports : NULL;
}

clap_host_t host_clap_callbacks(clap_instance_t *instance) {
  return (clap_host_t){
      .clap_version = CLAP_ABI_VERSION,
      .host_data = instance,
      .name = "truce-host",
      .vendor = "truce-ts",
      .url = "",
      .version = "1",
      .get_extension = get_extension,
      .request_restart = request_restart,
      .request_process = ignore_request,
      .request_callback = request_callback,
  };
}
