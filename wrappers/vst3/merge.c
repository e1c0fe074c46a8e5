#include <math.h>
#include <stdlib.h>

#include "core/clock.h"
#include "core/params.h"
#include "events.h"
#include "proxies.h"

// A host may list the events of one bus or track after those of another. Past this many runs, a late event keeps its
// place in the list and loses its time.
enum { EVENT_RUNS = 64 };
#define FIRST_EVENT_RANK 0x80000000u

bool truce_vst3_init_merge(merge_t *merge) {
  merge->capacity = truce_plugin.param_count + proxy_count() + EVENT_RUNS;
  merge->cursors = calloc(merge->capacity, sizeof *merge->cursors);
  return merge->cursors != NULL;
}

static int32_t clamp_offset(int32_t offset, const vst3_process_data_t *data) {
  if (offset >= data->nframes) offset = data->nframes - 1;
  return offset < 0 ? 0 : offset;
}

static bool read_event(const vst3_process_data_t *data, int32_t index, vst3_event_t *event) {
  return (*data->input_events)->get_event(data->input_events, index, event) == VST3_OK;
}

static bool read_time(cursor_t *cursor, const vst3_process_data_t *data, int32_t *offset) {
  if (cursor->queue)
    return (*cursor->queue)->get_point(cursor->queue, cursor->next, offset, &cursor->value) == VST3_OK &&
           isfinite(cursor->value);
  vst3_event_t event;
  if (!read_event(data, cursor->next, &event)) return false;
  *offset = event.sample_offset;
  return true;
}

// Moves to the first usable item from `next` on. False when there is none.
static bool seek(cursor_t *cursor, const vst3_process_data_t *data) {
  for (int32_t offset; cursor->next < cursor->end; cursor->next++) {
    if (!read_time(cursor, data, &offset)) continue;
    cursor->offset = clamp_offset(offset, data);
    return true;
  }
  return false;
}

static void push_item(instance_t *self, const cursor_t *cursor, const vst3_process_data_t *data) {
  vst3_event_t listed;
  if (!cursor->queue) {
    if (read_event(data, cursor->next, &listed)) truce_vst3_push_event(self, &listed, cursor->offset);
  } else if (cursor->param >= 0) {
    truce_event_t event = {.offset = cursor->offset,
                           .type = TRUCE_PARAM_VALUE,
                           .index = cursor->param,
                           .value = truce_param_denormalise((uint32_t)cursor->param, cursor->value)};
    truce_push_event(self->core, &event, NULL);
  } else {
    truce_vst3_push_proxy(self->core, (uint32_t)cursor->proxy, cursor->value, cursor->offset);
  }
}

static void add_queues(instance_t *self, const vst3_process_data_t *data, int32_t count) {
  merge_t *merge = &self->merge;
  uint64_t now = truce_milliseconds();
  for (int32_t i = 0; i < count; i++) {
    const vst3_param_queue_t **queue = (*data->input_params)->get_param_data(data->input_params, i);
    if (!queue) continue;
    uint32_t id = (*queue)->get_param_id(queue);
    cursor_t cursor = {.rank = (uint32_t)i,
                       .end = (*queue)->get_point_count(queue),
                       .queue = queue,
                       .param = truce_param_find(id),
                       .proxy = proxy_find(id)};
    if ((cursor.param < 0 && cursor.proxy < 0) || !seek(&cursor, data)) continue;
    if (cursor.param >= 0) edits_note_automation(&self->edits, (uint32_t)cursor.param, now);
    // The last cursor is kept for events.
    if (merge->count + 1 < merge->capacity) {
      merge->cursors[merge->count++] = cursor;
      continue;
    }
    // Only a host that repeats ids has this many queues. Play those gathered so far at once, to make room.
    for (uint32_t held = 0; held < merge->count; held++)
      for (cursor_t *early = &merge->cursors[held]; seek(early, data); early->next++) {
        early->offset = 0;
        push_item(self, early, data);
      }
    merge->cursors[0] = cursor;
    merge->count = 1;
  }
}

static void add_event_runs(merge_t *merge, const vst3_process_data_t *data, int32_t count) {
  cursor_t *run = NULL;
  int32_t latest = 0;
  for (cursor_t scan = {.end = count}; seek(&scan, data); scan.next++) {
    if (!run || (scan.offset < latest && merge->count < merge->capacity)) {
      if (run) run->end = scan.next;
      run = &merge->cursors[merge->count++];
      *run = scan;
      run->rank = FIRST_EVENT_RANK + (uint32_t)scan.next;
    }
    latest = scan.offset;
  }
}

static bool is_before(const cursor_t *a, const cursor_t *b) {
  return a->offset != b->offset ? a->offset < b->offset : a->rank < b->rank;
}

static void sift_down(merge_t *merge, uint32_t at) {
  cursor_t *heap = merge->cursors;
  for (uint32_t child; (child = 2 * at + 1) < merge->count; at = child) {
    if (child + 1 < merge->count && is_before(&heap[child + 1], &heap[child])) child++;
    if (!is_before(&heap[child], &heap[at])) return;
    cursor_t parent = heap[at];
    heap[at] = heap[child];
    heap[child] = parent;
  }
}

void truce_vst3_push_merged(instance_t *self, const vst3_process_data_t *data) {
  merge_t *merge = &self->merge;
  int32_t queues = data->input_params ? (*data->input_params)->get_param_count(data->input_params) : 0;
  if (queues > 0) add_queues(self, data, queues);
  bool takes_events = truce_plugin.note_input_ports > 0 && data->input_events;
  int32_t events = takes_events ? (*data->input_events)->get_event_count(data->input_events) : 0;
  if (events > 0) add_event_runs(merge, data, events);

  for (uint32_t at = merge->count / 2; at-- > 0;) sift_down(merge, at);
  while (merge->count > 0) {
    cursor_t *first = &merge->cursors[0];
    push_item(self, first, data);
    first->next++;
    if (!seek(first, data)) *first = merge->cursors[--merge->count];
    sift_down(merge, 0);
  }
}
