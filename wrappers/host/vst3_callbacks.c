// What a VST3 plugin can ask of the host: its context, its handler and its streams. Any thread may call these; a call
// that breaks VST3's rules is noted.
#include "vst3_backend.h"

uint32_t host_vst3_retain(void *object) { return (uint32_t)++((vst3_object_t *)object)->references + 1; }
uint32_t host_vst3_release(void *object) { return (uint32_t)--((vst3_object_t *)object)->references + 1; }

vst3_result_t host_vst3_query(void *object, const uint8_t id[16], void **found) {
  *found = vst3_id_is(id, VST3_UNKNOWN_ID) || vst3_id_is(id, ((vst3_object_t *)object)->id) ? object : NULL;
  if (!*found) return VST3_NO_INTERFACE;
  host_vst3_retain(object);
  return VST3_OK;
}

static vst3_instance_t *on_ui_thread(void *object) {
  vst3_instance_t *self = ((vst3_object_t *)object)->instance;
  if (host_role != HOST_MAIN_THREAD) self->base.heard.misbehaviour = "it called the host off the UI thread";
  return self;
}

static vst3_result_t begin_edit(void *object, uint32_t id) {
  host_note_edit(&on_ui_thread(object)->base, HOST_GESTURE_BEGIN, id, 0);
  return VST3_OK;
}

static vst3_result_t perform_edit(void *object, uint32_t id, double normalised) {
  vst3_instance_t *self = on_ui_thread(object);
  const double plain = (*self->controller)->normalised_parameter_to_plain(self->controller, id, normalised);
  host_note_edit(&self->base, HOST_PARAM, id, plain);
  host_events_add(&self->unplayed_edits, &(host_event_t){.kind = HOST_RAW_PARAM, .id = id, .value = normalised});
  return VST3_OK;
}

static vst3_result_t end_edit(void *object, uint32_t id) {
  host_note_edit(&on_ui_thread(object)->base, HOST_GESTURE_END, id, 0);
  return VST3_OK;
}

static vst3_result_t set_dirty(void *object, uint8_t dirty) {
  on_ui_thread(object)->base.heard.dirty_marks += dirty != 0;
  return VST3_OK;
}

static vst3_result_t refuse_editor(void *object, const char *name) {
  (void)object, (void)name;
  return VST3_NOT_IMPLEMENTED;
}

static vst3_result_t refuse_group(void *object) { return refuse_editor(object, NULL); }

static vst3_result_t query_handler(void *object, const uint8_t id[16], void **found) {
  vst3_instance_t *self = ((vst3_object_t *)object)->instance;
  return host_vst3_query(vst3_id_is(id, VST3_HANDLER2_ID) ? &self->handler2 : object, id, found);
}

static vst3_result_t restart(void *object, int32_t flags) {
  host_instance_t *self = &on_ui_thread(object)->base;
  if (flags & VST3_RESTART_LATENCY_CHANGED) self->heard.latency_changes++;
  if (flags & VST3_RESTART_PARAM_VALUES_CHANGED) self->heard.value_rescans++;
  if (flags & VST3_RESTART_PARAM_TITLES_CHANGED) self->heard.info_rescans++;
  return VST3_OK;
}

static vst3_result_t watch_descriptor(void *object, void *handler, int descriptor) {
  (void)object, (void)handler, (void)descriptor;
  return VST3_NOT_IMPLEMENTED;
}

static vst3_result_t unwatch_descriptor(void *object, void *handler) { return watch_descriptor(object, handler, -1); }

static bool replace_timer(vst3_instance_t *self, const vst3_timer_handler_t **old, const vst3_timer_handler_t **timer) {
  for (uint32_t i = 0; i < VST3_MAX_TIMERS; i++) {
    if (self->timers[i] != old) continue;
    self->timers[i] = timer;
    return true;
  }
  return false;
}

// A timer fires in each host_idle() and host_run_editors(), whatever its period.
static vst3_result_t register_timer(void *object, const vst3_timer_handler_t **timer, uint64_t milliseconds) {
  (void)milliseconds;
  if (!replace_timer(on_ui_thread(object), NULL, timer)) return VST3_FALSE;
  vst3_retain(timer);
  return VST3_OK;
}

static vst3_result_t unregister_timer(void *object, const vst3_timer_handler_t **timer) {
  if (!timer || !replace_timer(on_ui_thread(object), timer, NULL)) return VST3_INVALID_ARGUMENT;
  vst3_release(timer);
  return VST3_OK;
}

void host_vst3_run_timers(host_instance_t *instance) {
  for (uint32_t i = 0; i < VST3_MAX_TIMERS; i++) {
    const vst3_timer_handler_t **timer = as_vst3(instance)->timers[i];
    if (timer) (*timer)->on_timer(timer);
  }
}

bool host_vst3_is_held(const vst3_instance_t *self) {
  for (uint32_t i = 0; i < VST3_MAX_TIMERS; i++)
    if (self->timers[i]) return true;
  return self->context.references || self->handler.references || self->handler2.references || self->frame.references;
}

void host_vst3_init_callbacks(vst3_instance_t *self) {
  static const vst3_handler_t handler = {
      {query_handler, host_vst3_retain, host_vst3_release}, begin_edit, perform_edit, end_edit, restart};
  static const vst3_handler2_t handler2 = {HOST_VST3_UNKNOWN, set_dirty, refuse_editor, refuse_group, refuse_group};
  static const vst3_run_loop_t loop = {HOST_VST3_UNKNOWN, watch_descriptor, unwatch_descriptor, register_timer,
                                       unregister_timer};
  self->handler = (vst3_object_t){&handler, VST3_HANDLER_ID, self, 0};
  self->handler2 = (vst3_object_t){&handler2, VST3_HANDLER2_ID, self, 0};
  self->frame = (vst3_object_t){&host_vst3_frame, VST3_FRAME_ID, self, 0};
  self->context = (vst3_object_t){&loop, self->base.options.no_run_loop ? VST3_UNKNOWN_ID : VST3_RUN_LOOP_ID, self, 0};
}

static host_stream_t *stream_of(void *object) { return ((vst3_lent_stream_t *)object)->stream; }

// A short read counts as a failure, as it does in some hosts, so the plugin has to go by the count.
static vst3_result_t read_stream(void *object, void *bytes, int32_t size, int32_t *moved) {
  if (size < 0) return VST3_INVALID_ARGUMENT;
  int32_t count = (int32_t)host_stream_read(stream_of(object), bytes, (size_t)size);
  if (moved) *moved = count;
  return count == size ? VST3_OK : VST3_FALSE;
}

static vst3_result_t write_stream(void *object, void *bytes, int32_t size, int32_t *moved) {
  if (size < 0) return VST3_INVALID_ARGUMENT;
  int32_t count = (int32_t)host_stream_write(stream_of(object), bytes, (size_t)size);
  if (moved) *moved = count;
  return VST3_OK;
}

static vst3_result_t seek(void *object, int64_t offset, int32_t origin, int64_t *position) {
  host_stream_t *stream = stream_of(object);
  offset += (int64_t)(origin == VST3_SEEK_END ? stream->size : origin == VST3_SEEK_CURRENT ? stream->position : 0);
  if (offset < 0 || (size_t)offset > stream->size) return VST3_FALSE;
  stream->position = (size_t)offset;
  if (position) *position = offset;
  return VST3_OK;
}

static vst3_result_t tell(void *object, int64_t *position) { return seek(object, 0, VST3_SEEK_CURRENT, position); }

vst3_lent_stream_t host_vst3_lend_stream(host_stream_t *stream) {
  static const vst3_stream_t calls = {HOST_VST3_UNKNOWN, read_stream, write_stream, seek, tell};
  return (vst3_lent_stream_t){{&calls, VST3_STREAM_ID, NULL, 0}, stream};
}
