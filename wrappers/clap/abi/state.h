// CLAP 1.2: saved state. A stream call gives the bytes it moved, 0 at the end of input, or -1.
#pragma once

#include "plugin.h"

#define CLAP_EXT_STATE "clap.state"

typedef struct clap_istream clap_istream_t;
struct clap_istream {
  void *ctx;
  int64_t (*read)(const clap_istream_t *, void *bytes, uint64_t size);
};

typedef struct clap_ostream clap_ostream_t;
struct clap_ostream {
  void *ctx;
  int64_t (*write)(const clap_ostream_t *, const void *bytes, uint64_t size);
};

typedef struct {
  bool (*save)(const clap_plugin_t *, const clap_ostream_t *);
  bool (*load)(const clap_plugin_t *, const clap_istream_t *);
} clap_plugin_state_t;

typedef struct {
  void (*mark_dirty)(const clap_host_t *);
} clap_host_state_t;
