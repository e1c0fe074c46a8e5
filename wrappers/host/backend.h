// What each format provides to host.c. Each call has the contract and the thread of its namesake in host.h.
#pragma once

#include "host.h"

struct host_backend {
  const char *extension;
  // The library's path, given the bundle's and its name without folder or extension.
  void (*locate)(char *to, size_t capacity, const char *bundle, const char *stem);
  // Gives what went wrong, or null.
  const char *(*open)(host_library_t *, const char *bundle);
  void (*close)(host_library_t *);
  const char *(*probe_factory)(host_library_t *);

  // The size of the backend's own instance, which starts with a host_instance_t.
  size_t instance_size;
  bool (*create)(host_instance_t *);
  bool (*destroy)(host_instance_t *);
  bool (*describe)(host_instance_t *);
  bool (*set_layout)(host_instance_t *, const host_layout_t *, bool by_request);
  bool (*activate)(host_instance_t *);
  void (*deactivate)(host_instance_t *);
  void (*idle)(host_instance_t *);

  void (*set_processing)(host_instance_t *, bool on);
  void (*reset)(host_instance_t *);
  void (*prepare)(host_instance_t *, const host_block_t *);
  host_status_t (*process)(host_instance_t *);
  uint64_t (*constant_mask)(host_instance_t *, uint32_t output_bus);
  void (*flush)(host_instance_t *, const host_event_t *, uint32_t count);

  double (*get_param)(host_instance_t *, uint32_t id);
  void (*set_param)(host_instance_t *, uint32_t id, double value);
  bool (*format_param)(host_instance_t *, uint32_t id, double value, char text[HOST_TEXT_BYTES]);
  bool (*parse_param)(host_instance_t *, uint32_t id, const char *text, double *value);
  bool (*save)(host_instance_t *, host_stream_t *);
  bool (*load)(host_instance_t *, host_stream_t *);
  uint32_t (*latency)(host_instance_t *);
  uint32_t (*tail)(host_instance_t *);

  const host_editor_calls_t *editor; // may be null
};

extern const host_backend_t host_clap, host_vst3, host_lv2;

// Which of the plugin's threads the caller stands for just now. The main thread is the audio thread inside [audio]
// calls.
typedef enum { HOST_OTHER_THREAD, HOST_MAIN_THREAD, HOST_AUDIO_THREAD } host_role_t;
extern _Thread_local host_role_t host_role;

// [any thread] Null stands for empty text.
void host_copy_text(char to[HOST_TEXT_BYTES], const char *text);
