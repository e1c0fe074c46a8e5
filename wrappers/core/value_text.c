// Value text comes from the plugin's own code, run in an instance that never plays and that all the others share.
#include "value_text.h"

#include <math.h>

#include "instance.h"
#include "os.h"
#include "params.h"
#include "utf.h"

#define CALLS_BETWEEN_COLLECTIONS 64

static truce_mutex_t mutex = TRUCE_MUTEX_INIT;
static truce_instance_t *speaker;
static truce_reports_t reports;
static uint32_t calls;

// Takes the lock unless it returns null.
static truce_vm_t *begin_call(void) {
  truce_os_lock(&mutex);
  if (!speaker) speaker = truce_instance_create(&reports);
  if (speaker) return &speaker->vm;
  truce_os_unlock(&mutex);
  return NULL;
}

static bool end_call(void) {
  if (!speaker->vm.fault && ++calls % CALLS_BETWEEN_COLLECTIONS == 0) truce_dsp_collect(&speaker->vm);
  const bool succeeded = !speaker->vm.fault;
  if (!succeeded) {
    truce_report_fault(&reports, &speaker->vm, "A value has no text.");
    truce_instance_destroy(speaker);
    speaker = NULL;
  }
  truce_os_unlock(&mutex);
  return succeeded;
}

bool truce_param_format(uint32_t index, double value, char *text, size_t capacity) {
  truce_vm_t *vm = capacity > 0 ? begin_call() : NULL;
  if (!vm) return false;
  truce_dsp_format_param(vm, index, truce_param_clamp(index, value));
  truce_utf16_to_utf8(vm->memory + vm->reply_address, vm->fault ? 0 : vm->reply_size / 2, text, capacity);
  return end_call();
}

bool truce_param_parse(uint32_t index, const char *text, double *value) {
  truce_vm_t *vm = truce_utf8_to_utf16(text, NULL) <= TRUCE_LONGEST_TYPED_TEXT ? begin_call() : NULL;
  if (!vm) return false;
  const double parsed = truce_instance_send_text(speaker, text) ? truce_dsp_parse_param(vm, index) : NAN;
  if (!end_call() || __builtin_isnan(parsed)) return false;
  *value = truce_param_clamp(index, parsed);
  return true;
}

void truce_value_text_release(void) {
  truce_os_lock(&mutex);
  truce_instance_destroy(speaker);
  speaker = NULL;
  truce_os_unlock(&mutex);
}
