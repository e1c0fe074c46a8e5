#include "vm.h"

#include <stdio.h>
#include <string.h>

#include "dsp.h"
#include "os.h"
#include "plugin.h"
#include "utf.h"

#define WASM_PAGE 65536u
#define MOST_MEMORY ((size_t)1 << 30)
// Stays readable and writable past the end, so that one comparison covers every field of a reference.
#define SLACK WASM_PAGE

static size_t whole_pages(size_t size) { return (size + WASM_PAGE - 1) & ~(size_t)(WASM_PAGE - 1); }

static size_t room_for_globals(void) { return whole_pages(truce_dsp_image.globals_size); }

// All the instances in a WebAssembly module share 4 GB of addresses, so each gets only what it is likely to need.
static size_t room_to_grow(void) {
#ifdef __wasm__
  uint64_t room = truce_dsp_image.memory_size + (truce_plugin.file_port_count > 0 ? 256u << 20 : 64u << 20);
  // A sound is decoded, and then resampled.
  for (uint32_t i = 0; i < truce_plugin.asset_count; i++) room += 16 * (uint64_t)truce_plugin.assets[i].size;
  return room < MOST_MEMORY ? whole_pages((size_t)room) : MOST_MEMORY;
#else
  return MOST_MEMORY;
#endif
}

bool truce_vm_open(truce_vm_t *vm) {
  memset(vm, 0, sizeof *vm);
  const size_t below = room_for_globals();
  uint8_t *mapping = NULL;
  // Address space costs nothing, but some systems ration it.
  for (size_t most = room_to_grow(); !mapping && most >= truce_dsp_image.memory_size; most /= 2) {
    vm->reserved = most + SLACK;
    mapping = truce_os_reserve(below + vm->reserved);
  }
  if (!mapping) return false;
  vm->memory = mapping + below;
  vm->size = truce_dsp_image.memory_size;
  // The engine's queues and channels take about this much at once, and one call to the OS is quicker than several.
  vm->committed = vm->size + SLACK + (1u << 20) < vm->reserved ? vm->size + SLACK + (1u << 20) : vm->reserved;
  if (!truce_os_commit(mapping, below + vm->committed)) {
    truce_vm_close(vm);
    return false;
  }
  truce_dsp_image.initialise(vm->memory);
  return true;
}

void truce_vm_close(truce_vm_t *vm) {
  if (vm->memory) truce_os_release(vm->memory - room_for_globals(), room_for_globals() + vm->reserved);
  vm->memory = NULL;
}

bool truce_vm_commit(truce_vm_t *vm, size_t size) {
  const size_t needed = whole_pages(size) + SLACK;
  if (needed <= vm->committed) return true;
  if (vm->realtime || needed > vm->reserved) return false;
  if (!truce_os_commit(vm->memory + vm->committed, needed - vm->committed)) return false;
  vm->committed = needed;
  return true;
}

uint32_t truce_vm_grow(truce_vm_t *vm, uint32_t pages) {
  const uint32_t before = vm->size / WASM_PAGE;
  const uint64_t size = vm->size + (uint64_t)pages * WASM_PAGE;
  if (size > MOST_MEMORY || !truce_vm_commit(vm, size)) return UINT32_MAX;
  __atomic_store_n(&vm->size, (uint32_t)size, __ATOMIC_RELAXED);
  return before;
}

// The source may be playing. The caller finds out afterwards whether it was, so the race is meant; and the loop is
// written out because a sanitizer watches memcpy whoever calls it.
__attribute__((no_sanitize("thread"))) bool truce_vm_copy(truce_vm_t *copy, const truce_vm_t *source) {
  typedef uint64_t chunk_t __attribute__((vector_size(16), may_alias));
  const uint32_t size = __atomic_load_n(&source->size, __ATOMIC_RELAXED);
  if ((size_t)size + SLACK > copy->committed) return false;
  const size_t below = truce_dsp_image.globals_size;
  const volatile chunk_t *from = (const volatile chunk_t *)(source->memory - below);
  chunk_t *to = (chunk_t *)(copy->memory - below);
  for (size_t i = 0; i < (below + size) / sizeof(chunk_t); i++) to[i] = from[i];
  copy->size = size;
  return true;
}

uint8_t *truce_vm_bytes(const truce_vm_t *vm, uint32_t address, uint64_t size) {
  return size <= vm->size && address <= vm->size - size ? vm->memory + address : NULL;
}

void truce_vm_string(const truce_vm_t *vm, uint32_t address, char *text, size_t capacity) {
  uint32_t size = 0;
  const uint8_t *header = truce_vm_bytes(vm, address - 4, 4);
  if (header) memcpy(&size, header, 4);
  const uint8_t *units = truce_vm_bytes(vm, address, size);
  truce_utf16_to_utf8(units, units ? size / 2 : 0, text, capacity);
}

void truce_vm_describe_fault(const truce_vm_t *vm, char *text, size_t capacity) {
  // The same words as cli/compiler/run/fault.ts.
  static const char *const reasons[] = {
      [TRUCE_FAULT_NONE] = "No fault",
      [TRUCE_FAULT_ABORT] = "Assertion failed",
      [TRUCE_FAULT_INDEX] = "Index out of range",
      [TRUCE_FAULT_NULL] = "Null reference",
      [TRUCE_FAULT_MEMORY] = "Memory access out of bounds",
      [TRUCE_FAULT_DIVISION] = "Division by zero",
      [TRUCE_FAULT_OVERFLOW] = "Integer overflow",
      [TRUCE_FAULT_RECURSION] = "Too much recursion",
      [TRUCE_FAULT_CALL] = "Call to an invalid function",
      [TRUCE_FAULT_UNREACHABLE] = "Unreachable code",
      [TRUCE_FAULT_EXHAUSTED] = "Out of memory",
  };
  char thrown[256] = "";
  if (vm->fault == TRUCE_FAULT_ABORT) truce_vm_string(vm, vm->fault_message, thrown, sizeof thrown);
  const char *site = vm->fault_site;
  snprintf(text, capacity, "%s%s%s", site ? site : "", site ? ": " : "", *thrown ? thrown : reasons[vm->fault]);
}

void truce_vm_fail(truce_vm_t *vm, truce_fault_t fault, const char *site) {
  vm->fault = fault;
  vm->fault_site = site;
}

void truce_vm_unwind(truce_vm_t *vm, const char *site) {
  if (!vm->fault_site) vm->fault_site = site;
}
