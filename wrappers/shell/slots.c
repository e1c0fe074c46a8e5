// The wrapper's view of the parameters. An id keeps its slot for good, and the number of slots never changes, so an
// index that another thread holds means the same after a reload as before.
#include <stdlib.h>
#include <string.h>

#include "internal.h"

// Above every id of a parameter or a proxy.
#define FIRST_SPARE_ID 0x7f000000u

static _Atomic(tables_t *) newest;

const tables_t *shell_tables(void) { return newest; }

static size_t size_of_text(const truce_plugin_t *plugin) {
  size_t size = 0;
  for (const truce_param_t *param = plugin->params; param < plugin->params + plugin->param_count; param++)
    size += strlen(param->name) + strlen(param->unit) + 2;
  for (const truce_group_t *group = plugin->groups; group < plugin->groups + plugin->group_count; group++)
    size += strlen(group->name) + strlen(group->path) + 2;
  return size;
}

// The build's own text goes when it is unloaded.
static void keep_text(const char **text, char **pool) {
  const size_t size = strlen(*text) + 1;
  *text = memcpy(*pool, *text, size);
  *pool += size;
}

static uint32_t find_group(const truce_group_t *groups, uint32_t count, uint32_t id) {
  uint32_t index = 0;
  while (index < count && groups[index].id != id) index++;
  return index;
}

static uint32_t add_groups(truce_group_t *groups, uint32_t count, const truce_plugin_t *build, char **pool) {
  for (const truce_group_t *group = build->groups; group < build->groups + build->group_count; group++) {
    if (find_group(groups, count, group->id) < count) continue;
    groups[count] = *group;
    groups[count].parent = find_group(groups, count, build->groups[group->parent].id);
    keep_text(&groups[count].name, pool);
    keep_text(&groups[count++].path, pool);
  }
  return count;
}

// Its own, or else a spare one on its side of bypass.
static uint32_t find_slot(const truce_plugin_t *shown, const truce_param_t *param) {
  const bool is_meter = param->kind == TRUCE_PARAM_METER;
  const uint32_t end = is_meter ? shown->param_count : shown->bypass_index + 1;
  for (uint32_t slot = is_meter ? shown->bypass_index + 1 : 0; slot < end; slot++) {
    const bool is_spare = shown->params[slot].id >= FIRST_SPARE_ID && param->kind != TRUCE_PARAM_BYPASS;
    if (is_spare || shown->params[slot].id == param->id) return slot;
  }
  return NO_INDEX;
}

static void sort_by_id(uint32_t *order, const truce_param_t *params, uint32_t count) {
  for (uint32_t slot = 0; slot < count; slot++) {
    uint32_t place = slot;
    for (; place > 0 && params[order[place - 1]].id > params[slot].id; place--) order[place] = order[place - 1];
    order[place] = slot;
  }
}

// `base` with a build's parameters seated in it, in one allocation.
static bool publish(const truce_plugin_t *base, const truce_plugin_t *build, const char params_key[16]) {
  const uint32_t slots = base->param_count, most_groups = base->group_count + build->group_count;
  tables_t *tables = calloc(1, sizeof *tables + slots * (sizeof(truce_param_t) + 2 * sizeof(uint32_t)) +
                                   most_groups * sizeof(truce_group_t) + size_of_text(build));
  if (!tables) return false;
  truce_param_t *params = memcpy(tables + 1, base->params, slots * sizeof *params);
  truce_group_t *groups = memcpy(params + slots, base->groups, base->group_count * sizeof *groups);
  uint32_t *by_id = (uint32_t *)(groups + most_groups);
  char *pool = (char *)(by_id + 2 * slots);
  *tables = (tables_t){.plugin = *base, .listed = by_id + slots, .older = newest};
  memcpy(tables->params_key, params_key, sizeof tables->params_key);

  truce_plugin_t *shown = &tables->plugin;
  shown->params = params;
  shown->params_by_id = by_id;
  shown->groups = groups;
  shown->group_count = add_groups(groups, base->group_count, build, &pool);
  for (const truce_param_t *param = build->params; param < build->params + build->param_count; param++) {
    const uint32_t slot = find_slot(shown, param);
    if (slot == NO_INDEX) continue;
    params[slot] = *param;
    params[slot].group = find_group(groups, shown->group_count, build->groups[param->group].id);
    keep_text(&params[slot].name, &pool);
    keep_text(&params[slot].unit, &pool);
    tables->listed[tables->listed_count++] = slot;
  }
  sort_by_id(by_id, params, slots);
  newest = tables;
  truce_shell_plugin = shown;
  return true;
}

bool shell_open_tables(void) {
  const truce_plugin_t *first = truce_shell_origin.plugin;
  truce_plugin_t base = *first;
  base.bypass_index += shell_spare_slots;
  base.param_count += 2 * shell_spare_slots;
  // A later build may do either.
  base.reads_transport = base.reports_latency = true;

  truce_param_t *spares = malloc(base.param_count * sizeof *spares);
  if (!spares) return false;
  for (uint32_t slot = 0; slot < base.param_count; slot++) {
    spares[slot] =
        (truce_param_t){.id = FIRST_SPARE_ID + slot, .name = "", .unit = "", .max = 1, .skew = 1, .hidden = true};
  }
  spares[base.bypass_index].id = TRUCE_BYPASS_ID;
  base.params = spares;
  const bool is_open = publish(&base, first, truce_shell_origin.header.params);
  free(spares);
  return is_open;
}

void shell_close_tables(void) {
  truce_shell_plugin = truce_shell_origin.plugin;
  for (tables_t *tables = atomic_exchange(&newest, NULL), *older; tables; tables = older) {
    older = tables->older;
    free(tables);
  }
}

bool shell_seat_params(logic_t *logic, const char params_key[16]) {
  const truce_plugin_t *build = logic->calls->plugin;
  const uint32_t slots = truce_plugin.param_count;
  uint32_t *maps = malloc((slots + build->param_count) * sizeof *maps);
  const bool is_same = memcmp(shell_tables()->params_key, params_key, sizeof shell_tables()->params_key) == 0;
  if (!maps || !(is_same || publish(&truce_plugin, build, params_key))) {
    free(maps);
    return false;
  }
  logic->index_of = maps;
  logic->slot_of = maps + slots;
  for (uint32_t slot = 0; slot < slots; slot++) logic->index_of[slot] = NO_INDEX;
  for (uint32_t index = 0; index < build->param_count; index++) {
    const int32_t slot = truce_param_find(build->params[index].id);
    logic->slot_of[index] = slot < 0 ? NO_INDEX : (uint32_t)slot;
    if (slot >= 0) logic->index_of[slot] = index;
  }
  return true;
}

uint32_t truce_shell_listed(truce_core_t *self) { return atomic_load(&self->listing)->listed_count; }

uint32_t truce_shell_slot_at(truce_core_t *self, uint32_t position) {
  const tables_t *listing = self->listing;
  if (position < listing->listed_count) return listing->listed[position];
  return listing->plugin.param_count + position - listing->listed_count;
}

bool truce_shell_list_is_stale(truce_core_t *self) { return self->listing != shell_tables(); }

void truce_shell_relist(truce_core_t *self) { self->listing = shell_tables(); }
